using AdaptiveTimeStepping;
using DistributedHeat;

// mpirun -n 2 dotnet DistributedHeat.dll CELLS [PETSc options]
const double End = 0.05;

// Any more, and the rows could not be counted in 32 bits.
const int MostCells = 1290;

string cellsText = args.FirstOrDefault() ?? "32";
if (!int.TryParse(cellsText, out int cells) || cells is < 2 or > MostCells)
{
    Console.Error.WriteLine($"CELLS must be a whole number from 2 to {MostCells}, but is \"{cellsText}\".");
    Console.Error.WriteLine("Usage: mpirun -n RANKS dotnet DistributedHeat.dll CELLS [PETSc options]");
    return 2;
}

try
{
    using var world = PetscWorld.Start();
    using var cube = new Cube(world, cells);
    var options = new SolverOptions
    {
        OutputTimes = [End],
        RelativeTolerance = 1e-5,
        LinearSolver = new PetscSolver(world, options: string.Join(' ', args.Skip(1))),
    };
    Solution solution = cube.Problem.Solve(0, End, options);
    double centre = cube.Centre(solution.StateAt(End));
    if (world.Rank == 0)
    {
        SolverStatistics work = solution.Statistics;
        Console.Write($"{cells}³ cells on {world.RankCount} rank(s): ");
        Console.WriteLine($"{work.Scheme}, {work.LinearSolves} solves, {work.LinearIterations} iterations");
        Console.WriteLine($"The centre value at t = {End} is 0.460657 by series, and here {centre:F6}");
    }

    return 0;
}
catch (Exception error) when (error is PetscException or SolverException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}
