using static AdaptiveTimeStepping.Tests.NonlinearCases;

namespace AdaptiveTimeStepping.Tests;

public class NonlinearTimeOrderTests
{
    public static TheoryData<string, int, int, bool> Cases()
    {
        (string, int, int)[] schemes =
        [
            ("euler", 1, 64),
            ("cn", 2, 32),
            ("bdf2", 2, 64),
            ("bdf3", 3, 64),
            ("bdf5", 5, 64),
            ("dg0", 1, 64),
            ("dg1", 3, 32),
            ("dg2", 5, 16),
            ("alpha", 2, 64),
            ("chebyshev", 2, 64),
            ("zolotarev", 2, 32),
        ];
        var data = new TheoryData<string, int, int, bool>();
        foreach ((string name, int order, int steps) in schemes)
        {
            data.Add(name, order, steps, false);
            data.Add(name, order, steps, true);
        }

        return data;
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Steps_converge_at_the_order_of_the_scheme(string scheme, int order, int steps, bool capacityVaries)
    {
        // u = g(t)(1 + x), for which the grid makes no error.
        static double G(double t) => Math.Exp(0.5 * Math.Sin(3 * t));
        Coefficient capacity = capacityVaries ? 1 + (U * U) : 1;
        var equation = new Diffusion1D(Unit(4))
        {
            Capacity = capacity,
            Conductivity = 0.02 * (1 + U),
            Source =
                (capacity * U * Coefficient.OfTime(t => 1.5 * Math.Cos(3 * t)))
                - Coefficient.OfTime(t => 0.02 * G(t) * G(t)),
            Left = Boundary.Dirichlet(G),
            Right = Boundary.Dirichlet(t => 2 * G(t)),
            Initial = x => 1 + x,
        };

        Convergence.ShouldHaveOrder(order, steps, n =>
        {
            Solution1D solution = equation.Solve(0, 1, TightSteps(scheme, 1.0 / n));
            return solution.Times.Max(t => LargestError(solution, t, x => G(t) * (1 + x)));
        });
    }

    [Fact]
    public void Crank_Nicolson_is_the_implicit_midpoint_rule() =>
        Scalar().Solve(0, 1, TightSteps("cn", 0.5)).StateAt(1)[0].Should().BeApproximately(Midpoint([0.5, 0.5]), 1e-10);

    [Fact]
    public void Zolotarev_is_a_composition_of_implicit_midpoint_steps()
    {
        var scheme = new ZolotarevCrankNicolson(0.05) { SpectralRadius = SpectralRadius.AtMost(100) };
        IReadOnlyList<double> sizes = ZolotarevSteps.ForTotal(1, 100, 0.05).SizesAsTaken;

        Solution solution = Scalar().Solve(0, 1, TightSteps("zolotarev", 1) with { Scheme = scheme });

        sizes.Should().HaveCountGreaterThan(2);
        solution.StateAt(1)[0].Should().BeApproximately(Midpoint(sizes), 1e-10);
    }

    private static NonlinearProblem Scalar() => new((t, u, f) => f[0] = -(1 + t) * u[0] * u[0], [1]);

    /// <summary>The midpoint rule on <see cref="Scalar"/>, where each step is a quadratic equation.</summary>
    private static double Midpoint(IEnumerable<double> sizes)
    {
        (double t, double u) = (0, 1);
        foreach (double size in sizes)
        {
            double middle = 2 * u / (1 + Math.Sqrt(1 + (2 * size * (1 + t + (size / 2)) * u)));
            (t, u) = (t + size, (2 * middle) - u);
        }

        return u;
    }
}
