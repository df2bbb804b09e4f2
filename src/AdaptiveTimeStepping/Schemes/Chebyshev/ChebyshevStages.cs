namespace AdaptiveTimeStepping;

/// <summary>
/// The coefficients of Runge–Kutta–Chebyshev for one number of stages at a time, in the letters of Sommeijer, Shampine
/// and Verwer.
/// </summary>
internal sealed class ChebyshevStages(int most)
{
    // With two stages no inner stage is of second order, and the interpolant needs one.
    private const int Least = 3;
    private const double Damping = 2.0 / 13;

    // s stages are stable for τλ up to (s² − 1) / 1.54.
    private const double SquaredStagesPerReach = 1.54;

    private readonly double[] _a = new double[most + 1];
    private readonly double[] _b = new double[most + 1];
    private readonly double[] _c = new double[most + 1];
    private double _w0;
    private double _w1;

    public int Count { get; private set; }

    /// <summary>The largest τλ that the most stages allowed can cover.</summary>
    public double MostReach => ((most * most) - 1) / SquaredStagesPerReach;

    /// <summary>The stages that a step with τλ = <paramref name="reach"/> needs.</summary>
    public int Needed(double reach) => Math.Clamp(1 + (int)Math.Sqrt(1 + (SquaredStagesPerReach * reach)), Least, most);

    /// <summary>The fraction of the step at which stage j stands.</summary>
    public double Fraction(int j) => j == Count ? 1 : _c[j];

    /// <summary>The weights in stage j ≥ 2 of Y(j−1), Y(j−2), τF(j−1) and τF(0); Y(0) has the rest of 1.</summary>
    public (double Last, double BeforeLast, double Slope, double FirstSlope) Weights(int j)
    {
        double ratio = 2 * _b[j] / _b[j - 1];
        return (ratio * _w0, -_b[j] / _b[j - 2], ratio * _w1, -_a[j - 1] * ratio * _w1);
    }

    public void Use(int count)
    {
        if (count == Count)
        {
            return;
        }

        // The Chebyshev polynomials and their first two derivatives at w₀, by the three-term recurrence.
        (Count, _w0) = (count, 1 + (Damping / (count * count)));
        (double Value, double Slope, double Bend) older = (1, 0, 0),
            t = (_w0, 1, 0);
        for (int j = 2; j <= count; j++)
        {
            (older, t) = (
                t,
                (
                    (2 * _w0 * t.Value) - older.Value,
                    (2 * _w0 * t.Slope) - older.Slope + (2 * t.Value),
                    (2 * _w0 * t.Bend) - older.Bend + (4 * t.Slope)
                )
            );
            _b[j] = t.Bend / (t.Slope * t.Slope);
            (_a[j], _c[j]) = (1 - (_b[j] * t.Value), t.Bend / t.Slope);
        }

        _w1 = t.Slope / t.Bend;
        _b[0] = _b[1] = _b[2];
        (_a[1], _c[1]) = (1 - (_b[1] * _w0), _b[1]);
        for (int j = 1; j <= count; j++)
        {
            _c[j] *= _w1;
        }
    }
}
