namespace AdaptiveTimeStepping.Tests;

/// <summary>The first few of each family of random nonlinear problems.</summary>
public class RandomNonlinearTests
{
    private const int SeedsPerFamily = 2;

    public static TheoryData<string> Families => [.. RandomNonlinear.Families];

    [Theory]
    [MemberData(nameof(Families))]
    public void No_run_is_over_its_tolerance_without_saying_so(string family)
    {
        IEnumerable<int> seeds = Enumerable
            .Range(1, int.MaxValue)
            .Where(seed => RandomNonlinear.FamilyOf(seed) == family);

        Trial[] trials = [.. seeds.Take(SeedsPerFamily).Select(seed => new RandomNonlinear(seed).Run())];

        trials.Should().OnlyContain(trial => trial.Error <= 1 || !trial.SaysMet);
        trials.Count(trial => !trial.SaysMet).Should().BeLessThanOrEqualTo(1);
    }
}
