namespace AdaptiveTimeStepping.Tests;

/// <summary>The first few of each family of random systems. The reliability benchmark runs thousands.</summary>
public class RandomSystemTests
{
    private const int SeedsPerFamily = 8;

    public static TheoryData<string> Families => [.. RandomSystem.Families];

    [Theory]
    [InlineData(24697, "the error peaks between two checks")]
    [InlineData(22868, "a trace lies near the rounding of a field that decays")]
    [InlineData(45164, "a reduced basis stalls, so that two solutions agree")]
    [InlineData(65970, "two solutions share the rounding of a double eigenvalue")]
    [InlineData(1729, "rounding is amplified along a chain")]
    public void A_system_that_is_easily_wrong_unnoticed_meets_its_tolerance(int seed, string hazard)
    {
        Trial trial = new RandomSystem(seed).Run();

        trial.SaysMet.Should().BeTrue();
        trial.Error.Should().BeLessThan(1, hazard);
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void No_run_is_over_its_tolerance_without_saying_so(string family)
    {
        IEnumerable<int> seeds = Enumerable.Range(1, int.MaxValue).Where(seed => RandomSystem.FamilyOf(seed) == family);

        Trial[] trials = [.. seeds.Take(SeedsPerFamily).Select(seed => new RandomSystem(seed).Run())];

        trials.Should().OnlyContain(trial => trial.Error <= 1 || !trial.SaysMet);
        trials.Count(trial => !trial.SaysMet).Should().BeLessThanOrEqualTo(1);
    }

    [Fact]
    public void The_reference_agrees_with_a_closed_form_on_a_stiff_and_singular_system()
    {
        // x′ + 10¹²(x − y) = sin 3t and 0 = y − x/2, so x′ + r x = sin 3t with r = 5 × 10¹¹.
        // Apart from them, z′ = 20z.
        var stiffness = new SparseOperator([0, 2, 4, 5], [0, 1, 0, 1, 2], [1e12, -1e12, -0.5, 1, -20]);
        var wave = new Wave(Frequency: 3, Phase: 0);
        var problem = new LinearProblem(stiffness, [1, 7, 1])
        {
            Mass = new DiagonalOperator([1, 0, 1]),
            Source = RightHandSide.Scaled(wave.At, [1, 0, 0]),
        };
        const double Rate = 5e11;
        double x = ((Rate * Math.Sin(3)) - (3 * Math.Cos(3))) / ((Rate * Rate) + 9);

        double[] last = new ExactSystem(problem, wave).Solve(1)[^1];

        last.Should().Equal([x, x / 2, Math.Exp(20)], (found, exact) => Math.Abs((found / exact) - 1) < 1e-12);
    }
}
