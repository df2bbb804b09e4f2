using AdaptiveTimeStepping;
using DistributedHeat;

// Runs on each rank what PetscTests checks. MPI starts once in a process, so all of it is one program.
// Each rank writes lines of the form "rank name: result" to a file of its own in the folder given, since mpirun mixes
// the ranks' output.
const double End = 0.05;

using var world = PetscWorld.Start();
if (args is ["--signals"])
{
    PetscScenarios.Signals.Print(absent: args.ElementAtOrDefault(1));
    return;
}

using StreamWriter results = File.CreateText(Path.Combine(args[0], $"{world.Rank}.txt"));
using var cube = new Cube(world, 8);
LinearProblem heat = cube.Problem;
var options = new SolverOptions
{
    OutputTimes = [End],
    RelativeTolerance = 1e-6,
    AbsoluteTolerance = 1e-6,
};
SolverOptions oneStep = options with { Controller = new FixedStepController(End) };
bool isLast = world.Rank == world.RankCount - 1;

foreach (Scheme scheme in new Scheme[] { null, new Bdf(), new DiscontinuousGalerkin(1), new Laguerre() })
{
    Report(scheme?.Name ?? "default", () => Centre(heat, options with { Scheme = scheme }));
}

Report("gamg", () => WithSolver(options, "-pc_type gamg"));
Report("gmres", () => WithSolver(options, "-ksp_type gmres -pc_type jacobi"));
Report("loose", () => WithSolver(options, "-pc_type jacobi -ksp_rtol 1e-1"));
Report("unchecked", () => WithSolver(oneStep, "-pc_type jacobi -ksp_type preonly"));
Report("unsymmetric", FalseSymmetry);
Report("dense", () => Centre(heat, options with { OutputTimes = null }));
Report("varying", VaryingMatrices);
Report("untidy", UntidyRows);
Report("weighted", () => world.WeightedInnerProduct([2, 3]).Dot([1, 1], [1, 10]) / world.RankCount);
Report("local", ManagedProblem);

Report("throwing", () => ThrowingSource(null));
Report("throwing Bdf", () => ThrowingSource(new Bdf()));
Report("cancelled", () => Centre(heat, options with { CancellationToken = new CancellationToken(isLast) }));
Report("last output", () =>
    Centre(heat, options with { OnOutput = (_, _) => ArgumentOutOfRangeException.ThrowIfEqual(isLast, true) })
);
Report("bad options", () => Centre(heat, options with { OutputTimes = [isLast ? 9 : End] }));
Report("bad rows", () => world.CreateOperator([0, 1], [isLast ? 99 : 0], [1]).Size);
Report("diverging", () => WithSolver(oneStep, "-ksp_type richardson -ksp_richardson_scale -1"));
Report("unknown type", () => WithSolver(options, "-pc_type nonesuch"));
Report("afterwards", () => Centre(heat, options));
Report("live objects", () => world.LiveObjects);

// The last rank leaves while the others go on.
Report("deserted", () => isLast ? "left" : Centre(heat, options));

// The value at the centre of the cube, and the number of steps.
string Centre(LinearProblem problem, SolverOptions settings)
{
    Solution solution = problem.Solve(0, End, settings);
    return FormattableString.Invariant($"{cube.Centre(solution.StateAt(End))} {solution.Statistics.AcceptedSteps}");
}

string WithSolver(SolverOptions settings, string petscOptions) =>
    Centre(heat, settings with { LinearSolver = new PetscSolver(world, petscOptions) });

// Each rank's own block is (2, 0; −1, 2).
Solution FalseSymmetry()
{
    int first = 2 * world.Rank;
    using PetscOperator matrix = world.CreateOperator(
        [0, 1, 3],
        [first, first, first + 1],
        [2, -1, 2],
        isSymmetric: true
    );
    return new LinearProblem(matrix, [1, 0]) { InnerProduct = world.InnerProduct }.Solve(0, 1);
}

// (1 + t) u′ + 40t(1 + t) A u = 0 is the same problem on another clock. The source is absent on all ranks but the last.
string VaryingMatrices()
{
    var stiffness = TimeOperator.Scaled(t => 40 * t * (1 + t), heat.Stiffness.Terms[0].Matrix);
    var problem = new LinearProblem(stiffness, heat.Initial)
    {
        Mass = TimeOperator.Scaled(t => 1 + t, new DiagonalOperator(heat.Initial)),
        Source = RightHandSide.Scaled(_ => 0, cube.Product(_ => isLast ? 1 : 0)),
        InnerProduct = world.InnerProduct,
    };
    return Centre(problem, options);
}

// Each rank's own 2 × 2 block, unsorted, with a repeat and without a diagonal entry in its last row:
// (1 + 2, 4; 5, 0) times (1, 10).
string UntidyRows()
{
    int first = 2 * world.Rank;
    using PetscOperator matrix = world.CreateOperator([0, 3, 4], [first + 1, first, first, first], [4, 1, 2, 5]);
    double[] product = new double[2];
    matrix.Apply([1, 10], product);
    return string.Join(' ', product);
}

object ManagedProblem()
{
    Grid1D axis = Grid1D.Uniform(0, 1, 12);
    var plate = new Diffusion2D(axis, axis) { VelocityX = 3, Left = Boundary.Dirichlet(1) };
    return plate.Solve(0, End, options with { LinearSolver = new PetscSolver(world) }).ValueAt(0.5, 0.5, End);
}

string ThrowingSource(Scheme scheme)
{
    var problem = new LinearProblem(heat.Stiffness, heat.Initial)
    {
        Source = RightHandSide.Scaled(t => t > 0.02 && isLast ? throw new FormatException("boom") : 0, heat.Initial),
        InnerProduct = world.InnerProduct,
    };
    return Centre(problem, options with { Scheme = scheme });
}

void Report(string name, Func<object> scenario)
{
    object result;
    try
    {
        result = scenario();
    }
    catch (Exception error)
    {
        string kind = (error as SolverException)?.Cause.ToString() ?? error.GetType().Name;
        result = $"{kind} {error.Message.ReplaceLineEndings(" ")}";
    }

    results.WriteLine(FormattableString.Invariant($"{world.Rank} {name}: {result}"));
}
