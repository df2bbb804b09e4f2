namespace AdaptiveTimeStepping.Tests;

public class ToleranceTests
{
    private static readonly LinearProblem TwoFields = new(new DiagonalOperator([0.1, 0.1, 20]), [1, 2, 1e-9])
    {
        Fields = [0, 0, 1],
    };

    [Fact]
    public void The_norm_averages_within_each_field_and_then_over_the_fields()
    {
        ErrorNorm norm = new SolverOptions { RelativeTolerance = 0.5, FieldAbsoluteTolerances = [1, 4] }.CreateNorm(
            TwoFields
        );
        norm.Weigh([2, -6, 2]);
        norm.Of([2, 8, 15]).Should().BeApproximately(Math.Sqrt((((1 + 4) / 2.0) + 9) / 2), 1e-15);
    }

    [Theory]
    [InlineData("default")]
    [InlineData("field")]
    [InlineData("component")]
    public void A_small_field_is_resolved_by_its_own_tolerance(string kind)
    {
        var options = new SolverOptions
        {
            Scheme = new Bdf(),
            FieldAbsoluteTolerances = kind == "field" ? [1e-6, 1e-16] : null,
            ComponentAbsoluteTolerances = kind == "component" ? [1, 1, 1e-16] : null,
        };
        TwoFields.Solve(0, 1, options).ComponentAt(2, 0.1).Should().BeApproximately(1e-9 * Math.Exp(-2), 1e-14);
    }

    [Fact]
    public void Lists_of_the_wrong_size_are_refused() =>
        TwoFields
            .Invoking(p => p.Solve(0, 1, new SolverOptions { FieldAbsoluteTolerances = [1] }))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("FieldAbsoluteTolerances*size 2*");
}
