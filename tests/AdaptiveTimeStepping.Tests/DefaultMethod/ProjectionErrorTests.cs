namespace AdaptiveTimeStepping.Tests;

/// <summary>
/// Made-up paths in the basis of the two unit vectors, around the state zero. The absolute tolerance is 1/√2 and the
/// relative one is negligible, so the norm of an error is its length. The target is 0.35.
/// </summary>
public class ProjectionErrorTests
{
    private const double Safety = 1.7;

    private readonly ProblemRun _problem;
    private readonly ErrorBudget _budget;
    private readonly ProjectionError _error;

    public ProjectionErrorTests()
    {
        var options = new SolverOptions { RelativeTolerance = 1e-14, AbsoluteTolerance = Math.Sqrt(0.5) };
        _problem = Runs.Of(new LinearProblem(new DiagonalOperator([1, 9]), [0, 0]), options);
        _budget = new ErrorBudget(_problem, end: 1, outputs: [1], budgetShare: 1);
        var basis = new OrthonormalBasis(DiagonalOperator.Identity(2), new InnerProduct());
        var projection = new Projection(basis, 2);
        projection.Reset([0, 0]);
        foreach (
            double[] vector in (double[][])
                [
                    [1, 0],
                    [0, 1],
                ]
        )
        {
            vector.CopyTo(basis.Candidate, 0);
            basis.Add(recent: 2);
        }

        _error = new ProjectionError(_problem, _budget, projection, new double[2]);
    }

    [Theory]
    [InlineData(0.34, true)]
    [InlineData(0.36, false)]
    [InlineData(double.NaN, false)]
    public void The_difference_at_an_output_must_meet_the_target(double difference, bool isWithin)
    {
        Begin(size: 1, outputs: [0.5, 1]);

        Compare(t => t == 0.5 ? difference : 0).Should().Be(isWithin);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_early_error_counts_only_with_dense_output(bool isDense)
    {
        Begin(size: 1, isDense ? null : [1]);

        Compare(t => Math.Exp(-1000 * t)).Should().Be(!isDense);
    }

    [Theory]
    [InlineData(0.08, true)]
    [InlineData(0.09, false)]
    public void A_quarter_of_the_span_may_pass_on_a_quarter_of_the_target(double difference, bool isWithin)
    {
        Begin(size: 0.25, outputs: []);

        Compare(_ => difference).Should().Be(isWithin);
    }

    [Fact]
    public void Paths_that_agree_are_refused_if_their_modes_are_nearly_dependent()
    {
        Begin(size: 1, outputs: [1]);
        var path = new Path(t => [1e6 * t, 0], condition: 1e11);

        _error.IsWithinBudget(path, path).Should().BeFalse();
    }

    [Fact]
    public void The_worst_output_is_reported_with_the_safety_factor()
    {
        Begin(size: 1, outputs: [0.25, 0.5, 1]);
        Compare(t => t * (1 - t)).Should().BeTrue();

        _error.Commit(_ => null);

        _problem.Work.GlobalError.Should().BeApproximately(Safety * 0.25, 1e-9);
    }

    [Fact]
    public void An_error_passed_on_evolves_in_the_next_step_and_adds_to_its_own()
    {
        Begin(size: 0.5, outputs: []);
        Compare(_ => 0.1).Should().BeTrue();
        _error.Commit(_ => null);
        _budget.Carried.Should().Equal(0, 0.1);

        Begin(size: 1, outputs: [1]);
        Compare(_ => 0.02).Should().BeTrue();
        _error.Commit(initial => new Path(t => [initial[0], initial[1] * Math.Exp(t)]));

        _problem.Work.GlobalError.Should().BeApproximately(Safety * ((0.1 * Math.E) + 0.02), 1e-9);
    }

    [Fact]
    public void An_old_error_outside_the_basis_is_damped_by_an_implicit_step()
    {
        _budget.Carried[1] = 0.2;
        _budget.HasCarried = true;
        var path = new Path(t => [100 * t]);
        Begin(size: 1, outputs: [1]);
        _error.IsWithinBudget(path, path).Should().BeTrue();

        _error.Commit(_ => null);

        // Its rate is 9, and γ is 1.
        _budget.Carried[1].Should().BeApproximately(0.2 / (1 + 9), 1e-12);
    }

    private void Begin(double size, double[] outputs)
    {
        LoadPiece[] pieces = [new LoadPiece(0, size, [])];
        _error.Begin(new PlannedStep(0, 0, pieces, size, outputs, EndsRun: size == 1, CountsEnd: outputs is null), 1);
    }

    /// <summary>Compares a path with one that differs from it along the second vector.</summary>
    private bool Compare(Func<double, double> difference) =>
        _error.IsWithinBudget(new Path(t => [100 * t]), new Path(t => [100 * t, difference(t)]));

    private sealed class Path(Func<double, double[]> values, double condition = 1) : ProjectedPath
    {
        public override int Size => values(0).Length;

        public override double Condition => condition;

        public override void Evaluate(double time, Span<double> coordinates) => values(time).CopyTo(coordinates);
    }
}
