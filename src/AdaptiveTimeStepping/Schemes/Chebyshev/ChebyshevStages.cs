namespace AdaptiveTimeStepping;

/// <summary>
/// The coefficients of Runge–Kutta–Chebyshev for one number of stages at a time, in the letters of Sommeijer, Shampine
/// and Verwer.
/// </summary>
/// <param name="most">The most stages that will be used.</param>
internal sealed class ChebyshevStages(int most)
{
    // With two stages no inner stage is of second order, and the interpolant needs one.
    private const int Least = 3;

    // The range of the cap on the stages. A lower cap rounds less, but makes a stiff step cost more products with A.
    private const int LowestCap = 20;
    private const int HighestCap = 1000;

    // The text's ε, which keeps the stability polynomial below 1 in size on the stiff modes.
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

    /// <summary>
    /// Caps the stages so that rounding, which grows as their square, stays a tenth of the tolerance.
    /// </summary>
    public static ChebyshevStages ForTolerance(double relativeTolerance)
    {
        double cap = Math.Sqrt(relativeTolerance / (10 * VectorMath.Epsilon));
        return new ChebyshevStages((int)Math.Clamp(cap, LowestCap, HighestCap));
    }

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

    /// <summary>Computes the coefficients for a number of stages.</summary>
    public void Use(int count)
    {
        if (count == Count)
        {
            return;
        }

        Count = count;
        _w0 = 1 + (Damping / (count * count));
        var older = new Polynomial(1, 0, 0);
        var current = new Polynomial(_w0, 1, 0);
        for (int j = 2; j <= count; j++)
        {
            Polynomial next = current.Next(older, _w0);
            older = current;
            current = next;
            _b[j] = current.Curvature / (current.Slope * current.Slope);
            _a[j] = 1 - (_b[j] * current.Value);
            _c[j] = current.Curvature / current.Slope;
        }

        _w1 = current.Slope / current.Curvature;
        _b[0] = _b[2];
        _b[1] = _b[2];
        _a[1] = 1 - (_b[1] * _w0);
        _c[1] = _b[1];
        for (int j = 1; j <= count; j++)
        {
            _c[j] *= _w1;
        }
    }

    /// <summary>A Chebyshev polynomial and its first two derivatives at one point.</summary>
    private readonly record struct Polynomial(double Value, double Slope, double Curvature)
    {
        /// <summary>The recurrence T(j + 1) = 2x T(j) − T(j − 1), and its derivatives.</summary>
        public Polynomial Next(Polynomial older, double x) =>
            new(
                (2 * x * Value) - older.Value,
                (2 * x * Slope) - older.Slope + (2 * Value),
                (2 * x * Curvature) - older.Curvature + (4 * Slope)
            );
    }
}
