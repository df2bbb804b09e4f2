using static AdaptiveTimeStepping.Tests.NonlinearCases;

namespace AdaptiveTimeStepping.Tests;

public class NonlinearProblemTests
{
    // Robertson's reactions at t = 40, as published from SciPy's Radau at the tolerance 1e-13.
    private static readonly double[] RobertsonAt40 = [0.7158270687, 9.185534765e-6, 0.2841637457];

    [Theory]
    [InlineData("jacobian")]
    [InlineData("rough jacobian")]
    [InlineData("sparsity")]
    [InlineData("neither")]
    public void A_chain_is_solved_however_its_Jacobian_is_found(string given)
    {
        Solution solution = Chain(12, given).Solve(0, 2, Within(1e-7));

        solution.StateAt(2).Should().Equal(Enumerable.Range(1, 12), (u, i) => Math.Abs(u - (1.0 / (2 + i))) < 2e-7);
        solution.MeetsTolerance.Should().BeTrue();
    }

    [Fact]
    public void A_sparsity_saves_most_calls_of_the_function()
    {
        static int Calls(string given)
        {
            int calls = 0;
            Chain(100, given, () => calls++).Solve(0, 1, TightSteps("euler", 0.25));
            return calls;
        }

        Calls("sparsity").Should().BeLessThan(Calls("neither") / 2);
    }

    [Theory]
    [InlineData("default", false)]
    [InlineData("default", true)]
    [InlineData("bdf", true)]
    [InlineData("dg2", true)]
    public void The_reactions_of_Robertson_reach_their_known_state(string scheme, bool isAlgebraic)
    {
        var problem = new NonlinearProblem(
            (_, y, f) =>
            {
                f[0] = (-0.04 * y[0]) + (1e4 * y[1] * y[2]);
                f[1] = -f[0] - (3e7 * y[1] * y[1]);
                f[2] = isAlgebraic ? y[0] + y[1] + y[2] - 1 : 3e7 * y[1] * y[1];
            },
            [1, 0, 0]
        )
        {
            Mass = new DiagonalOperator([1, 1, isAlgebraic ? 0 : 1]),
        };

        Solution solution = problem.Solve(0, 40, Within(1e-7, scheme) with { AbsoluteTolerance = 1e-11 });

        solution.StateAt(40).Should().Equal(RobertsonAt40, (a, b) => Math.Abs((a / b) - 1) < 3e-6);
    }

    [Fact]
    public void An_algebraic_unknown_that_starts_wrong_is_put_right()
    {
        // x′ = −y and y = x².
        var problem = new NonlinearProblem((_, u, f) => (f[0], f[1]) = (-u[1], u[1] - (u[0] * u[0])), [1, 7])
        {
            Mass = new DiagonalOperator([1, 0]),
        };

        problem.Solve(0, 1, Within(1e-7)).StateAt(1).Should().Equal([0.5, 0.25], (a, b) => Math.Abs(a - b) < 3e-7);
    }

    [Fact]
    public void A_mass_that_changes_with_time_multiplies_the_rate()
    {
        var problem = new NonlinearProblem((_, u, f) => f[0] = -u[0] * u[0], [1])
        {
            Mass = TimeOperator.Scaled(t => 1 + t, new DiagonalOperator([1.0])),
        };

        problem.Solve(0, 2, Within(1e-7)).StateAt(2)[0].Should().BeApproximately(1 / (1 + Math.Log(3)), 2e-7);
    }

    [Fact]
    public void A_large_system_needs_a_sparsity_or_a_Jacobian() =>
        Chain(1001, "neither")
            .Invoking(p => p.Solve(0, 1))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("Sparsity");

    /// <summary>Each unknown is drawn toward a function of the one before, such that uᵢ = 1/(1 + i + t).</summary>
    private static NonlinearProblem Chain(int size, string given, Action onCall = null)
    {
        return new NonlinearProblem(Function, [.. Enumerable.Range(1, size).Select(i => 1.0 / i)])
        {
            Jacobian = given switch
            {
                "jacobian" => (_, u) => Jacobian(u.ToArray(), 1),
                "rough jacobian" => (_, u) => Jacobian(u.ToArray(), 1.2),
                _ => null,
            },
            Sparsity = given == "sparsity" ? Jacobian(new double[size], 1) : null,
        };

        void Function(double t, ReadOnlySpan<double> u, Span<double> f)
        {
            onCall?.Invoke();
            for (int i = 0; i < size; i++)
            {
                f[i] = (-u[i] * u[i]) + (i == 0 ? 0 : 100 * ((u[i - 1] / (1 + u[i - 1])) - u[i]));
            }
        }

        static SparseOperator Jacobian(double[] u, double factor)
        {
            IEnumerable<int> rest = Enumerable.Range(1, u.Length - 1);
            IEnumerable<double> entries = rest.SelectMany(i =>
                new[] { 100 / Math.Pow(1 + u[i - 1], 2), -100 - (2 * u[i]) }
            );
            return new SparseOperator(
                [0, 1, .. rest.Select(i => (2 * i) + 1)],
                [0, .. rest.SelectMany(i => new[] { i - 1, i })],
                [.. entries.Prepend(-2 * u[0]).Select(entry => factor * entry)]
            );
        }
    }
}
