using MathNet.Numerics.Integration;

namespace AdaptiveTimeStepping.Tests;

/// <summary>
/// u(0.25, 0.1) of the benchmark rods on N = 10,000 cells, without the default method. The sines sin kπx are the modes
/// of the three-point differences, with rates λ = (2N sin(kπ/2N))², so each amplitude obeys a scalar equation.
/// </summary>
internal static class BenchmarkValues
{
    private const int Cells = 10_000;
    private const double End = 0.1;

    /// <summary>The amplitudes decay freely.</summary>
    public static double Box() => new Rod(Cells, Rod.Box).Exact(End)[(Cells / 4) - 1];

    /// <summary>a′ + λa = b sin ωt from rest, where b = 2N sin(kπ/N) is the mode's share of the end value.</summary>
    public static double Driven() =>
        SumOfModes(
            (k, rate) =>
            {
                const double Omega = 100 * Math.PI;
                double periodic = (rate * Math.Sin(Omega * End)) - (Omega * Math.Cos(Omega * End));
                double transient = Omega * Math.Exp(-rate * End);
                double share = 2 * Cells * double.SinPi((double)k / Cells);
                return share * (periodic + transient) / ((rate * rate) + (Omega * Omega));
            }
        );

    /// <summary>a′ + (λ + p)a = c f by Duhamel's integral, where c is the mode's share of the constant 1.</summary>
    public static double Switched() =>
        SumOfModes(
            (k, rate) =>
            {
                const double SourceOn = 0.05;
                const double ReactionOff = 0.075;
                static double Source(double t) => 10 * Math.Exp(SourceOn - t);
                double Decay(double t) =>
                    Math.Exp((-rate * (End - t)) - (50 * ((ReactionOff * ReactionOff) - (t * t))));
                double early = GaussLegendreRule.Integrate(t => Source(t) * Decay(t), SourceOn, ReactionOff, 32);
                double late = (Source(End) - (Source(ReactionOff) * Decay(ReactionOff))) / (rate - 1);
                double share = k % 2 == 1 ? 2.0 / Cells / double.TanPi(0.5 * k / Cells) : 0;
                return (k == 1 ? Decay(0) : 0) + (share * (early + late));
            }
        );

    /// <summary>Where there is no closed form: dG(3), which is of order 7, on equal steps.</summary>
    public static double ByGalerkin(Diffusion1D rod)
    {
        var options = new SolverOptions
        {
            Scheme = new DiscontinuousGalerkin(3),
            Controller = new FixedStepController(End / 100),
            RelativeTolerance = 1e-11,
            OutputTimes = [End],
        };
        return rod.Solve(0, End, options).ValueAt(0.25, End);
    }

    private static double SumOfModes(Func<int, double, double> amplitude) =>
        Enumerable
            .Range(1, Cells - 1)
            .Sum(k => amplitude(k, Math.Pow(2 * Cells * double.SinPi(0.5 * k / Cells), 2)) * double.SinPi(k / 4.0));
}
