using static AdaptiveTimeStepping.Tests.TridiagonalCases;

namespace AdaptiveTimeStepping.Tests;

/// <summary>The default solver factors where iterating costs more, and only there.</summary>
public class SwitchingSolverTests
{
    // Steps so short that M decides the matrix, and so long that it hardly counts.
    private const double ShortStepShift = 1e4;
    private const double LongStepShift = 1e-3;

    private static readonly LinearSolveGoal Goal = new() { RelativeError = 1e-8 };

    [Theory]
    [InlineData(0)]
    [InlineData(0.01)]
    public void A_long_run_on_an_unstructured_mesh_gives_the_iteration_up_within_its_first_solve(double drift)
    {
        SparseOperator stiffness = MeshMatrix.Of(40, 25, 4, drift);
        var problem = new LinearProblem(stiffness, Values(stiffness.Size, i => i % 7));
        var options = new SolverOptions { RelativeTolerance = 1e-6, OutputTimes = [500, 1000] };
        IterativeSolver iteration = drift == 0 ? new ConjugateGradientSolver() : new BiconjugateGradientSolver();

        Solution chosen = problem.Solve(0, 1000, options);
        Solution iterated = problem.Solve(0, 1000, options with { LinearSolver = iteration });

        long meanIterations = iterated.Statistics.LinearIterations / iterated.Statistics.LinearSolves;
        chosen.Statistics.LinearIterations.Should().BeInRange(1, meanIterations);
        Largest(problem.Size, i => (chosen.ComponentAt(i, 1000) / iterated.ComponentAt(i, 1000)) - 1)
            .Should()
            .BeLessThan(1e-5);
    }

    [Fact]
    public void Short_steps_with_few_solves_each_are_never_factored()
    {
        using var run = new Run(MeshMatrix.Of(14, 14, 14));
        for (int matrix = 1; matrix <= 20; matrix++)
        {
            run.Solve(matrix * ShortStepShift, solves: 4).Should().BeGreaterThanOrEqualTo(4);
            run.IsFactored.Should().BeFalse();
        }
    }

    [Fact]
    public void A_matrix_that_serves_very_many_solves_is_factored_however_short_they_are()
    {
        using var run = new Run(MeshMatrix.Of(14, 14, 14));

        int iterationsPerSolve = run.Solve(shift: 10, solves: 4) / 4;
        run.IsFactored.Should().BeFalse();
        run.Solve(shift: 10, solves: 200).Should().BeLessThan(100 * iterationsPerSolve);
        run.IsFactored.Should().BeTrue();
    }

    [Fact]
    public void An_iteration_that_keeps_losing_is_tried_ever_more_rarely_and_takes_over_once_it_wins()
    {
        using var run = new Run(MeshMatrix.Of(40, 25, 4));
        bool[] wasTried = [.. Enumerable.Range(0, 30).Select(_ => run.Solve(LongStepShift, solves: 4) > 0)];
        Enumerable.Range(0, 30).Where(matrix => wasTried[matrix]).Should().Equal(0, 2, 5, 10, 19);

        for (int matrix = 0; matrix < 30; matrix++)
        {
            run.Solve(ShortStepShift, solves: 4);
        }

        run.IsFactored.Should().BeFalse();
    }

    [Fact]
    public void A_matrix_on_which_the_iteration_fails_is_factored()
    {
        // Growth at this rate makes the matrix indefinite, which conjugate gradients refuse.
        SparseOperator stiffness = MeshMatrix.Of(40, 25, 4);
        using var run = new Run(stiffness);

        run.Solver.ShouldInvert(-0.05, DiagonalOperator.Identity(stiffness.Size), stiffness, tolerance: 1e-8);
        run.IsFactored.Should().BeTrue();
    }

    [Fact]
    public void A_grid_on_which_multigrid_is_slow_is_factored()
    {
        // The strong direction turns halfway across, so no choice of planes suits both halves.
        var plate = new Diffusion2D(Grid1D.Uniform(0, 1, 64), Grid1D.Uniform(0, 1, 64))
        {
            ConductivityX = Coefficient.OfSpace((x, _) => x < 0.5 ? 1e3 : 1),
            ConductivityY = Coefficient.OfSpace((x, _) => x < 0.5 ? 1 : 1e3),
            Initial = (x, y) => x * y,
        };
        var options = new SolverOptions { RelativeTolerance = 1e-6, OutputTimes = [0.1] };

        SolverStatistics statistics = plate.Solve(0, 0.1, options).Statistics;

        statistics.LinearIterations.Should().BeInRange(1, 2 * statistics.LinearSolves);
    }

    [Fact]
    public void A_distributed_run_keeps_to_one_solver()
    {
        SparseOperator stiffness = MeshMatrix.Of(40, 25, 4);
        DiagonalOperator mass = DiagonalOperator.Identity(stiffness.Size);

        using ShiftedSolver solver = RoutingPolicy
            .Instance.For(mass, stiffness)
            .Create(mass, stiffness, new OneOfMany());

        solver.Should().BeOfType<BandedFactors>();
    }

    [Theory]
    [InlineData("plain", new[] { 100, 100 })]
    [InlineData("plain", new[] { 10, 300 })]
    [InlineData("plain", new[] { 20, 20, 20 })]
    [InlineData("plain", new[] { 50, 50, 5 })]
    [InlineData("flow", new[] { 50, 80 })]
    [InlineData("flow", new[] { 12, 12, 12 })]
    public void The_cost_predicted_from_a_shape_is_near_that_of_the_analysis(string kind, int[] shape)
    {
        (DiagonalOperator mass, StencilOperator stiffness) = IterativeCases.Grid(kind, shape);
        BandedCost predicted = BandedCost.Predict(shape, stiffness.IsSymmetric);
        BandedCost analysed = BandedSolver.Estimate(mass, stiffness);

        (predicted.FactorFlops / analysed.FactorFlops).Should().BeInRange(1 / 4.0, 4);
        (predicted.SolveFlops / analysed.SolveFlops).Should().BeInRange(1 / 2.0, 2);
    }

    private sealed class OneOfMany : InnerProduct
    {
        public override bool IsDistributed => true;
    }

    /// <summary>The default solver's workspace for σI + A.</summary>
    private sealed class Run : IDisposable
    {
        private readonly DiagonalOperator _mass;
        private readonly SparseOperator _stiffness;

        public Run(SparseOperator stiffness)
        {
            _mass = DiagonalOperator.Identity(stiffness.Size);
            _stiffness = stiffness;
            Solver = RoutingPolicy.Instance.For(_mass, stiffness).Create(_mass, stiffness, new InnerProduct());
        }

        public ShiftedSolver Solver { get; }

        public bool IsFactored => ((SwitchingWorkspace)Solver).IsFactored;

        /// <summary>Prepares a matrix, checks so many solves with it, and returns their iterations.</summary>
        public int Solve(double shift, int solves)
        {
            double[] expected = SolverCases.Wave(_mass.Size);
            double[] b = new double[_mass.Size];
            double[] x = new double[_mass.Size];
            _stiffness.Apply(expected, b);
            VectorMath.AddScaled(shift, expected, b);
            Solver.Prepare(shift, _mass, _stiffness).Should().BeTrue();
            int iterations = 0;
            for (int solve = 0; solve < solves; solve++)
            {
                iterations += Solver.Solve(b, Goal, x).Iterations;
                Largest(x.Length, i => x[i] - expected[i]).Should().BeLessThan(1e-6);
            }

            return iterations;
        }

        public void Dispose() => Solver.Dispose();
    }
}
