using static AdaptiveTimeStepping.Tests.TridiagonalCases;

namespace AdaptiveTimeStepping.Tests;

/// <summary>Multigrid on metal in a filler that conducts 2 × 10⁸ times less.</summary>
public class InsulatedConductorTests
{
    private const double Tolerance = 1e-6;

    [Theory]
    [InlineData("layers", 1e6, 100)]
    [InlineData("layers", 1e3, 1e6)]
    [InlineData("layers", 1e-3, 1e10)]
    [InlineData("blocks", 1e3, 100)]
    [InlineData("blocks", 1e-3, 1e10)]
    [InlineData("wires", 1e6, 100)]
    [InlineData("wires", 1e3, 1e6)]
    [InlineData("wires", 1e-3, 1e10)]
    public void A_stack_takes_a_small_multiple_of_the_iterations_of_solid_metal(
        string shape,
        double fillerCapacity,
        double end
    )
    {
        var options = new SolverOptions
        {
            RelativeTolerance = Tolerance,
            OutputTimes = [end],
            LinearSolver = new ConjugateGradientSolver(),
        };
        LinearProblem stack = Stack(shape, fillerCapacity, cells: 24).ToProblem();

        Solution solid = Stack("solid", fillerCapacity, cells: 24).ToProblem().Solve(0, end, options);
        Solution iterated = stack.Solve(0, end, options);

        // Factors alone round the filler's leak away, so they serve as the preconditioner of the reference.
        var refined = new BiconjugateGradientSolver { Preconditioner = new BandedSolver(), ToleranceFactor = 1e-3 };
        Solution reference = stack.Solve(0, end, options with { LinearSolver = refined });

        // Planes suit layers best. The corners of blocks and the junctions of wires are coarsened only roughly.
        double mostTimesSolid = shape == "layers" ? 2 : 4;
        IterationsPerSolve(iterated).Should().BeLessThan(mostTimesSolid * IterationsPerSolve(solid));
        double hottest = Largest(stack.Size, i => reference.ComponentAt(i, end));
        Largest(stack.Size, i => iterated.ComponentAt(i, end) - reference.ComponentAt(i, end))
            .Should()
            .BeLessThan(Tolerance * hottest);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Factors_keep_the_small_leak_of_a_conductor(bool isNamed)
    {
        const double Shift = 1e-10;
        var options = new SolverOptions
        {
            RelativeTolerance = 1e-12,
            LinearSolver = isNamed ? new BandedSolver() : null,
        };
        ProblemRun run = Runs.Of(Stack("layers", 1e-3, cells: 12).ToProblem(), options, span: 1 / Shift);
        double[] load = new double[run.Size];
        double[] solution = new double[run.Size];

        // A constant has an exact product, which is the column sums. The factors alone miss it by about 1e-6.
        run.Stiffness(0).Apply(Values(run.Size, _ => 3), load);
        run.Mass(0).Apply(Values(run.Size, _ => 3), solution);
        VectorMath.AddScaled(Shift, solution, load);

        // So many solves with one matrix make it worth factoring.
        for (int solve = 0; solve < 100; solve++)
        {
            run.Solve(0, Shift, load, solution);
        }

        long iterations = run.Work.LinearIterations;
        run.Solve(0, Shift, load, solution);

        run.Work.LinearIterations.Should().Be(iterations, "the last solve was direct");
        solution.Should().AllSatisfy(value => value.Should().BeApproximately(3, 3e-12));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_level_that_is_solved_directly_takes_flow_and_periodic_axes(bool hasFlow)
    {
        Diffusion3D stack = Stack("wires", 1e3, cells: 24) with
        {
            Left = Boundary.Periodic,
            Right = Boundary.Periodic,
            VelocityX = hasFlow ? 1e-4 : 0,
        };
        ProblemRun run = Runs.Of(stack.ToProblem());
        (LinearOperator mass, LinearOperator stiffness) = (run.Mass(0), run.Stiffness(0));
        var levels = new GridHierarchy<double>((StencilOperator)stiffness, stiffness.IsSymmetric);
        using ShiftedSolver solver = new BiconjugateGradientSolver().Create(mass, stiffness, new InnerProduct());

        levels.Prepare(0.01, mass, (StencilOperator)stiffness).Should().BeTrue();
        levels.EndsInFactors.Should().BeTrue();
        solver.ShouldInvert(0.01, mass, stiffness, tolerance: 1e-9);
    }

    private static double IterationsPerSolve(Solution solution) =>
        (double)solution.Statistics.LinearIterations / solution.Statistics.LinearSolves;

    private static Diffusion3D Stack(string shape, double fillerCapacity, int cells)
    {
        Coefficient Material(double metal, double filler) =>
            Coefficient.OfSpace(
                (x, y, z) => IsMetal(shape, (int)(150 * x), (int)(150 * y), (int)(600 * z)) ? metal : filler
            );
        Grid1D side = Grid1D.Uniform(0, 0.04, cells);
        return new Diffusion3D(side, side, Grid1D.Uniform(0, 0.01, cells))
        {
            Conductivity = Material(200, 1e-6),
            Capacity = Material(2.4e6, fillerCapacity),
            Source = Material(1e6, 0) * Coefficient.OfSpace((x, y, _) => x + y < 0.03 ? 1 : 0),
            Back = Boundary.Robin(1000, 0),
        };
    }

    /// <summary>For one of 6 × 6 × 6 boxes.</summary>
    private static bool IsMetal(string shape, int i, int j, int k) =>
        shape switch
        {
            "layers" => k % 2 == 0,
            "blocks" => k == 0 || (i % 2 == 0 && j % 2 == 0 && k % 2 == 0),
            "wires" => k == 0 || (k == 2 && i % 2 == 0) || (k == 4 && j % 2 == 0) || (i == 0 && j == 0),
            _ => true,
        };
}
