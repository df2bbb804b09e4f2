using System.Collections.Concurrent;

namespace AdaptiveTimeStepping.Tests;

/// <summary>
/// A distributed inner product written with the public API alone. Two threads stand for two processes.
/// </summary>
public class UserInnerProductTests
{
    private static readonly double[] Rates = [1, 30];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Both_processes_take_the_same_steps(bool namesScheme)
    {
        Task<Solution>[] runs = Start(namesScheme ? new Bdf() : null, (_, _) => 1);

        Solution[] solutions = await Task.WhenAll(runs);

        // u′ + r u = 1 with u(0) = 0.
        for (int rank = 0; rank < 2; rank++)
        {
            double expected = (1 - Math.Exp(-Rates[rank])) / Rates[rank];
            solutions[rank].ComponentAt(0, 1).Should().BeApproximately(expected, 1e-3 * expected);
        }

        solutions[1].Statistics.AcceptedSteps.Should().Be(solutions[0].Statistics.AcceptedSteps);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_failure_in_one_process_ends_the_run_in_both(bool namesScheme)
    {
        Task<Solution>[] runs = Start(namesScheme ? new Bdf() : null, (rank, t) =>
            rank == 1 && t > 0.5 ? throw new FormatException("boom") : 1
        );

        SolverException other = await Assert.ThrowsAsync<SolverException>(() => runs[0]);
        SolverException own = await Assert.ThrowsAsync<SolverException>(() => runs[1]);

        other.Cause.Should().Be(FailureCause.OtherProcess);
        own.Cause.Should().Be(FailureCause.CallbackException);
    }

    [Fact]
    public void A_product_that_only_overrides_the_sums_gets_no_empty_ones()
    {
        var product = new CountingProduct();

        new LinearProblem(new DiagonalOperator([1]), [1]) { InnerProduct = product }.Solve(0, 1);

        product.Lengths.Should().NotBeEmpty().And.NotContain(0);
    }

    private static Task<Solution>[] Start(Scheme scheme, Func<int, double, double> source)
    {
        var network = new Network();
        return [Run(0), Run(1)];

        Task<Solution> Run(int rank)
        {
            var problem = new LinearProblem(new DiagonalOperator([Rates[rank]]), [0])
            {
                Source = RightHandSide.Scaled(t => source(rank, t), [1]),
                InnerProduct = new ThreadProduct(network, rank),
            };
            var options = new SolverOptions { Scheme = scheme };
            return Task.Factory.StartNew(() => problem.Solve(0, 1, options), TaskCreationOptions.LongRunning);
        }
    }

    /// <summary>Carries messages between two threads.</summary>
    private sealed class Network
    {
        private readonly BlockingCollection<double[]>[] _inboxes =
        [
            [],
            [],
        ];

        public void Send(int from, double[] message) => _inboxes[1 - from].Add(message);

        public double[] Receive(int rank) =>
            _inboxes[rank].TryTake(out double[] message, TimeSpan.FromMinutes(1))
                ? message
                : throw new TimeoutException();
    }

    /// <summary>A null message is the news of a failure.</summary>
    private sealed class ThreadProduct(Network network, int rank) : InnerProduct
    {
        public override bool IsDistributed => true;

        public override void Sum(Span<double> values) => Reduce(values, (mine, theirs) => mine + theirs);

        public override void Max(Span<double> values) => Reduce(values, Math.Max);

        public override void Announce(Exception failure) => network.Send(rank, null);

        private void Reduce(Span<double> values, Func<double, double, double> combine)
        {
            network.Send(rank, values.ToArray());
            double[] theirs = network.Receive(rank)
                ?? throw new StepFailureException(FailureCause.OtherProcess, "The other failed.");
            theirs.Should().HaveCount(values.Length, "both processes make the same calls");
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = combine(values[i], theirs[i]);
            }
        }
    }

    private sealed class CountingProduct : InnerProduct
    {
        public List<int> Lengths { get; } = [];

        public override void Sum(Span<double> values) => Lengths.Add(values.Length);
    }
}
