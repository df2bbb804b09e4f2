using static System.Math;

namespace AdaptiveTimeStepping.Tests;

/// <summary>
/// What the hard cases share: the rod with zero ends, on which sin πx decays at a known rate, and what to expect of
/// each method.
/// </summary>
internal static class HardCase
{
    public const int Cells = 100;

    /// <summary>The rate of sin πx under the three-point scheme.</summary>
    public static readonly double Rate = RateOf(1, Cells);

    public static readonly Diffusion1D Cold = new(Grid1D.Uniform(0, 1, Cells))
    {
        Left = Boundary.Dirichlet(0),
        Right = Boundary.Dirichlet(0),
    };

    public static readonly Diffusion1D Warm = Cold with { Initial = Rod.Sine };

    public static double RateOf(int mode, int cells) => Pow(2 * cells * double.SinPi(0.5 * mode / cells), 2);

    public static Coefficient SineTimes(Func<double, double> weight) =>
        Coefficient.OfSpace(Rod.Sine) * Coefficient.OfTime(weight);

    public static SolverOptions With(string method) => new() { Scheme = Catalog.Scheme(method), StepLimit = 200_000 };

    /// <summary>
    /// The relative error allowed. A local tolerance δ leaves about δ^(p / (p + 1)) at order p; the default method must
    /// deliver δ itself.
    /// </summary>
    public static double Accuracy(string method)
    {
        const double Tolerance = 1e-6;
        if (Catalog.Scheme(method) is not { } scheme)
        {
            return Tolerance;
        }

        int order = Min(scheme.Order, 3);
        return 5 * Pow(Tolerance, 1 - (1.0 / (order + 1)));
    }

    public static void ShouldBe(this double value, double expected, string method) =>
        value.Should().BeApproximately(expected, Accuracy(method) * Abs(expected));
}
