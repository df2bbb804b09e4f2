namespace AdaptiveTimeStepping.Tests;

public class SweepTests
{
    [Fact]
    public void Results_equal_those_of_single_runs_and_a_failure_loses_no_other()
    {
        double[] conductivities = [.. Enumerable.Range(-1, 24).Select(k => k + 0.5)];
        var counts = new Counts(_ => { });

        IReadOnlyList<SweepResult<double[]>> results = Sweep.Run(conductivities, Profile, counts, maxThreads: 4);

        results[0].Error.Should().BeAssignableTo<ArgumentException>();
        results[0]
            .Invoking(result => result.Value)
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("*Conductivity*");
        results
            .Skip(1)
            .SelectMany(result => result.Value)
            .Should()
            .Equal(conductivities.Skip(1).SelectMany(k => Profile(k, default)));
        counts.Should().Equal(Enumerable.Range(1, 24));
    }

    [Fact]
    public void Cancellation_keeps_the_cases_that_have_ended()
    {
        using var source = new CancellationTokenSource();
        var counts = new Counts(count =>
        {
            if (count == 3)
            {
                source.Cancel();
            }
        });

        IReadOnlyList<SweepResult<double[]>> results = Sweep.Run(
            Enumerable.Repeat(1.0, 10),
            Profile,
            counts,
            maxThreads: 1,
            source.Token
        );

        results.Take(3).Should().OnlyContain(result => result.Error == null);
        results.Skip(3).Should().OnlyContain(result => result.Error is OperationCanceledException);
    }

    private static double[] Profile(double conductivity, CancellationToken token) =>
        new Diffusion1D(Grid1D.Uniform(0, 1, 100)) { Conductivity = conductivity, Left = Boundary.Dirichlet(1) }
            .Solve(0, 0.1, new SolverOptions { CancellationToken = token })
            .ValuesAt(0.1);

    private sealed class Counts(Action<int> onReport) : List<int>, IProgress<int>
    {
        public void Report(int value)
        {
            Add(value);
            onReport(value);
        }
    }
}
