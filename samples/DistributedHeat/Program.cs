using AdaptiveTimeStepping;
using DistributedHeat;

// mpirun -n 2 dotnet DistributedHeat.dll CELLS [PETSc options]
const double End = 0.05;
int cells = 32;
if (args.Length > 0 && !(int.TryParse(args[0], out cells) && cells is >= 2 and <= 1290))
{
    Console.Error.WriteLine(
        $"CELLS must be a whole number from 2 to 1290, but is \"{args[0]}\".\nUsage: mpirun -n RANKS dotnet DistributedHeat.dll CELLS [PETSc options]"
    );
    return 2;
}

try
{
    using var world = PetscWorld.Start();
    using var cube = new Cube(world, cells);
    Solution solution = cube.Problem.Solve(
        0,
        End,
        new SolverOptions
        {
            OutputTimes = [End],
            RelativeTolerance = 1e-5,
            LinearSolver = new PetscSolver(world, string.Join(' ', args.Skip(1))),
        }
    );
    double centre = cube.Centre(solution.StateAt(End));
    if (world.Rank == 0)
    {
        SolverStatistics work = solution.Statistics;
        Console.WriteLine(
            $"{cells}³ cells on {world.RankCount} rank(s): {work.Scheme}, {work.LinearSolves} solves, {work.LinearIterations} iterations"
        );
        Console.WriteLine($"The centre value at t = {End} is 0.460657 by series, and here {centre:F6}");
    }

    return 0;
}
catch (Exception error) when (error is PetscException or SolverException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}
