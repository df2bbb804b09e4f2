using System.Runtime.CompilerServices;
using MathNet.Numerics.Integration;
using MathNet.Numerics.LinearAlgebra;

namespace AdaptiveTimeStepping;

/// <summary>
/// ∫ g du for any function g of one variable, as polynomials on panels. g is sampled closely over all the values that
/// the solution reaches, so a peak or a jump of it is in the integral however far a step goes past it. One thread uses
/// it.
/// </summary>
/// <param name="function">g. Where it is not finite, it counts as zero.</param>
/// <param name="corners">Values at which it is known not to be smooth.</param>
/// <param name="origin">The lower limit of the integral.</param>
internal sealed class Antiderivative(Func<double, double> function, double[] corners, double origin)
{
    // A polynomial is fitted to g at this many Gauss points.
    private const int Points = 6;

    // g is sampled in stretches of this share of the range so far. So a peak is seen if it is wider than about 10⁻⁴ of
    // that.
    private const double StretchShare = 1.0 / 1024;

    // While the range is still narrow, it counts as this share of its distance from zero, or of 1.
    private const double LeastRange = 0.01;

    // A polynomial fits if it misses g by no more than this share, also very near the ends of the stretch. Coefficients
    // below the second share are rounding.
    private const double FitAccuracy = 1e-11;
    private const double Rounding = 1e-14;
    private const double NearEnd = 1e-9;

    // A jump never fits, and noise fits nowhere. These end the halving: in depth, and in all for one stretch.
    private const int DeepestHalving = 30;
    private const int MostHalvings = 128;

    // Where g is sampled, as shares of a stretch: the Gauss points, and then the checks.
    private static readonly double[] Shares = [.. new GaussLegendreRule(0, 1, Points).Abscissas, NearEnd, 1 - NearEnd];

    // Each row gives a coefficient of the polynomial from the values at the Gauss points.
    private static readonly double[][] ToPowers = CreateMatrix
        .Dense(Points, Points, (point, power) => Math.Pow((2 * Shares[point]) - 1, power))
        .Inverse()
        .ToRowArrays();

    // The panels on each side of the origin, going outward.
    private readonly List<IntegralPanel> _above = [];
    private readonly List<IntegralPanel> _below = [];
    private IntegralPanel? _last;
    private int _halvingsLeft;

    public static Antiderivative OfConstant(double value, double origin)
    {
        var everywhere = new IntegralPanel(origin, origin + Math.Max(Math.Abs(origin), 1), 0, [value]);
        everywhere.Reach(double.NegativeInfinity);
        everywhere.Reach(double.PositiveInfinity);
        return new Antiderivative(_ => value, [], origin) { _last = everywhere };
    }

    // Neighbouring nodes are mostly in the same panel.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double value) =>
        _last is { } panel && panel.Contains(value) ? panel.IntegralTo(value) : Search(value);

    private static bool Fits(IntegralPanel panel, double from, double to, ReadOnlySpan<double> samples)
    {
        // Where g is steep, the rounding of its argument shows in it.
        double slope = Math.Abs((samples[^1] - samples[^2]) / (to - from));
        double allowed = (FitAccuracy * VectorMath.MaxMagnitude(samples)) + (Rounding * slope * Math.Abs(to));
        for (int i = 0; i < Shares.Length; i++)
        {
            if (Math.Abs(panel.IntegrandAt(double.Lerp(from, to, Shares[i])) - samples[i]) > allowed)
            {
                return false;
            }
        }

        return true;
    }

    private static double[] PowersOf(ReadOnlySpan<double> samples)
    {
        double[] powers = new double[Points];
        VectorMath.LocalDots(samples[..Points], ToPowers, powers);

        // Without its rounding, a straight line goes on fitting far beyond its first stretch.
        double rounding = Rounding * VectorMath.MaxMagnitude(samples);
        return powers[..(Array.FindLastIndex(powers, coefficient => Math.Abs(coefficient) > rounding) + 1)];
    }

    private double Search(double value)
    {
        if (!double.IsFinite(value) || value == origin)
        {
            return value - origin;
        }

        int direction = Math.Sign(value - origin);
        List<IntegralPanel> side = direction > 0 ? _above : _below;
        while (direction * (value - EndOf(side)) > 0)
        {
            Extend(side, direction, value);
        }

        int low = 0;
        int high = side.Count - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = direction * (value - side[middle].End) > 0 ? (middle + 1, high) : (low, middle);
        }

        _last = side[low];
        return _last.IntegralTo(value);
    }

    private double EndOf(List<IntegralPanel> side) => side.Count > 0 ? side[^1].End : origin;

    private void Extend(List<IntegralPanel> side, int direction, double toward)
    {
        double from = EndOf(side);
        double range = Math.Max(EndOf(_above) - EndOf(_below), LeastRange * Math.Max(Math.Abs(from), 1));

        // An iterate that has gone far astray must not cost more than a few thousand stretches.
        double astray = Math.Abs(toward - from) * StretchShare;
        double to = from + (direction * StretchShare * Math.Max(range, astray));
        foreach (double corner in corners)
        {
            bool isOnTheWay = direction * (corner - from) > 0 && direction * (corner - to) < 0;
            to = isOnTheWay ? corner : to;
        }

        _halvingsLeft = MostHalvings;
        Cover(side, from, to, depth: 0);
    }

    /// <summary>Covers a stretch: by the last panel if that still fits, or by a new one, or else by halves.</summary>
    private void Cover(List<IntegralPanel> side, double from, double to, int depth)
    {
        Span<double> samples = stackalloc double[Shares.Length];
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = function(double.Lerp(from, to, Shares[i]));
        }

        VectorMath.ClearNonFinite(samples);
        if (side.Count > 0 && Fits(side[^1], from, to, samples))
        {
            side[^1].Reach(to);
            return;
        }

        double soFar = side.Count > 0 ? side[^1].IntegralTo(from) : 0;
        var panel = new IntegralPanel(from, to, soFar, PowersOf(samples));
        if (Fits(panel, from, to, samples))
        {
            side.Add(panel);
            return;
        }

        double middle = 0.5 * (from + to);
        bool canHalve = depth < DeepestHalving && _halvingsLeft > 0 && middle != from && middle != to;
        if (!canHalve)
        {
            // A polynomial that does not fit may swing below zero, which a mean cannot.
            side.Add(new IntegralPanel(from, to, soFar, [samples[..Points].ToArray().Average()]));
            return;
        }

        _halvingsLeft--;
        Cover(side, from, middle, depth + 1);
        Cover(side, middle, to, depth + 1);
    }
}
