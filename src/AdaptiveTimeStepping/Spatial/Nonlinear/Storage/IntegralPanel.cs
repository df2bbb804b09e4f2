using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>A stretch of an <see cref="Antiderivative"/> on which the integrand is one polynomial.</summary>
internal sealed class IntegralPanel
{
    private readonly double _centre;
    private readonly double _inverseScale;
    private readonly double[] _integrand;
    private readonly double _start;
    private readonly double _integralToStart;

    // The mean of the integrand from the start. Times the distance, it keeps its digits however near the start a value
    // is.
    private readonly double[] _mean;
    private double _low;
    private double _high;

    /// <param name="from">The end that is nearer the origin.</param>
    /// <param name="to">The other.</param>
    /// <param name="integralToStart">The integral up to the first.</param>
    /// <param name="powers">The integrand's coefficients in a variable that goes from −1 to 1 between the ends.</param>
    public IntegralPanel(double from, double to, double integralToStart, double[] powers)
    {
        double scale = 0.5 * (to - from);
        _centre = from + scale;
        _inverseScale = 1 / scale;
        _integrand = powers;
        (_start, _integralToStart) = (from, integralToStart);
        _mean = MeanOf(powers);
        (_low, _high) = (from, from);
        Reach(to);
    }

    /// <summary>The end that is further from the origin.</summary>
    public double End { get; private set; }

    /// <summary>Makes the same polynomial serve up to a value.</summary>
    public void Reach(double value) => (End, _low, _high) = (value, Math.Min(_low, value), Math.Max(_high, value));

    public bool Contains(double value) => value >= _low && value <= _high;

    public double IntegrandAt(double value) => Evaluate(_integrand, (value - _centre) * _inverseScale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double IntegralTo(double value)
    {
        double s = (value - _centre) * _inverseScale;
        return _integralToStart + ((value - _start) * Evaluate(_mean, s));
    }

    /// <summary>The integral from −1 to s over s + 1, by synthetic division.</summary>
    private static double[] MeanOf(double[] powers)
    {
        double[] mean = new double[powers.Length];
        double higher = 0;
        for (int power = powers.Length - 1; power >= 0; power--)
        {
            mean[power] = higher = (powers[power] / (power + 1)) - higher;
        }

        return mean;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Evaluate(double[] powers, double s)
    {
        double sum = 0;
        for (int i = powers.Length - 1; i >= 0; i--)
        {
            sum = (sum * s) + powers[i];
        }

        return sum;
    }
}
