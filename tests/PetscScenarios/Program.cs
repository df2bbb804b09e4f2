using AdaptiveTimeStepping;
using DistributedHeat;

// Runs on each rank what PetscTests checks. MPI starts once in a process, so all of it is one program.
// Each rank writes lines of the form "rank name: result" to a file of its own in the folder given, since mpirun mixes the ranks' output.
using var world = PetscWorld.Start();
using StreamWriter results = File.CreateText(Path.Combine(args[0], $"{world.Rank}.txt"));
using var cube = new Cube(world, 8);
LinearProblem heat = cube.Problem;
var options = new SolverOptions
{
    OutputTimes = [0.05],
    RelativeTolerance = 1e-6,
    AbsoluteTolerance = 1e-6,
};
bool isLast = world.Rank == world.RankCount - 1;

foreach (Scheme scheme in new Scheme[] { null, new Bdf(), new DiscontinuousGalerkin(1), new Laguerre() })
{
    Report(scheme?.Name ?? "default", () => Centre(heat, options with { Scheme = scheme }));
}

Report("gamg", () => Centre(heat, options with { LinearSolver = new PetscSolver(world, "-pc_type gamg") }));
Report("gmres", () =>
    Centre(heat, options with { LinearSolver = new PetscSolver(world, "-ksp_type gmres -pc_type jacobi") })
);
Report("loose", () =>
    Centre(heat, options with { LinearSolver = new PetscSolver(world, "-pc_type jacobi -ksp_rtol 1e-1") })
);
Report("unchecked", () =>
    Centre(
        heat,
        options with
        {
            Controller = new FixedStepController(0.05),
            LinearSolver = new PetscSolver(world, "-pc_type jacobi -ksp_type preonly"),
        }
    )
);
Report("unsymmetric", () =>
{
    using PetscOperator matrix = world.CreateOperator(
        [0, 1, 3],
        [2 * world.Rank, 2 * world.Rank, (2 * world.Rank) + 1],
        [2, -1, 2],
        isSymmetric: true
    );
    return new LinearProblem(matrix, [1, 0]) { InnerProduct = world.InnerProduct }.Solve(0, 1);
});
Report("dense", () => Centre(heat, options with { OutputTimes = null }));

// (1 + t) u′ + 40t(1 + t) A u = 0 is the same problem on another clock. The source is absent on all ranks but the last.
Report("varying", () => Centre(
        new LinearProblem(TimeOperator.Scaled(t => 40 * t * (1 + t), heat.Stiffness.Terms[0].Matrix), heat.Initial)
        {
            Mass = TimeOperator.Scaled(t => 1 + t, new DiagonalOperator(heat.Initial)),
            Source = RightHandSide.Scaled(_ => 0, cube.Product(_ => isLast ? 1 : 0)),
            InnerProduct = world.InnerProduct,
        },
        options
    ));

// Each rank's own 2 × 2 block, unsorted, with a repeat and without a diagonal entry in its last row: (1 + 2, 4; 5, 0) times (1, 10).
Report("untidy", () =>
{
    int first = 2 * world.Rank;
    using PetscOperator matrix = world.CreateOperator([0, 3, 4], [first + 1, first, first, first], [4, 1, 2, 5]);
    double[] product = new double[2];
    matrix.Apply([1, 10], product);
    return string.Join(' ', product);
});
Report("weighted", () => world.WeightedInnerProduct([2, 3]).Dot([1, 1], [1, 10]) / world.RankCount);
Report("local", () =>
    new Diffusion2D(Grid1D.Uniform(0, 1, 12), Grid1D.Uniform(0, 1, 12)) { VelocityX = 3, Left = Boundary.Dirichlet(1) }
        .Solve(0, 0.05, options with { LinearSolver = new PetscSolver(world) })
        .ValueAt(0.5, 0.5, 0.05)
);

foreach (Scheme scheme in new Scheme[] { null, new Bdf() })
{
    RightHandSide failing = RightHandSide.Scaled(
        t => t > 0.02 && isLast ? throw new FormatException("boom") : 0,
        heat.Initial
    );
    Report($"throwing {scheme?.Name}", () =>
        Centre(
            new LinearProblem(heat.Stiffness, heat.Initial) { Source = failing, InnerProduct = world.InnerProduct },
            options with
            {
                Scheme = scheme,
            }
        )
    );
}

Report("cancelled", () => Centre(heat, options with { CancellationToken = new CancellationToken(isLast) }));
Report("last output", () =>
    Centre(heat, options with { OnOutput = (_, _) => ArgumentOutOfRangeException.ThrowIfEqual(isLast, true) })
);
Report("bad options", () => Centre(heat, options with { OutputTimes = [isLast ? 9 : 0.05] }));
Report("bad rows", () => world.CreateOperator([0, 1], [isLast ? 99 : 0], [1]).Size);
Report("diverging", () =>
    Centre(
        heat,
        options with
        {
            Controller = new FixedStepController(0.05),
            LinearSolver = new PetscSolver(world, "-ksp_type richardson -ksp_richardson_scale -1"),
        }
    )
);
Report("unknown type", () => Centre(heat, options with { LinearSolver = new PetscSolver(world, "-pc_type nonesuch") }));
Report("afterwards", () => Centre(heat, options));
Report("live objects", () => world.LiveObjects);

// The last rank leaves while the others go on.
Report("deserted", () => isLast ? "left" : Centre(heat, options));

string Centre(LinearProblem problem, SolverOptions settings)
{
    Solution solution = problem.Solve(0, 0.05, settings);
    return FormattableString.Invariant($"{cube.Centre(solution.StateAt(0.05))} {solution.Statistics.AcceptedSteps}");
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
        result =
            $"{(error as SolverException)?.Cause.ToString() ?? error.GetType().Name} {error.Message.ReplaceLineEndings(" ")}";
    }

    results.WriteLine(FormattableString.Invariant($"{world.Rank} {name.Trim()}: {result}"));
}
