namespace AdaptiveTimeStepping;

/// <summary>The derivative of a solution by a parameter.</summary>
/// <typeparam name="TSolution">The kind of solution.</typeparam>
public sealed class Sensitivity<TSolution>
{
    private readonly TSolution _low;
    private readonly TSolution _high;
    private readonly double _distance;

    internal Sensitivity(TSolution low, TSolution high, double distance) =>
        (_low, _high, _distance) = (low, high, distance);

    /// <summary>
    /// The derivative of anything that is read from the solution, such as a flux: <c>Of(s => s.BoundaryFlux(Side.Left,
    /// t))</c>.
    /// </summary>
    public double Of(Func<TSolution, double> quantity) =>
        (Require.NotNull(quantity)(_high) - quantity(_low)) / _distance;

    /// <summary>The same for an array, such as the values at all nodes.</summary>
    public double[] OfEach(Func<TSolution, double[]> quantities)
    {
        (double[] highs, double[] lows) = (Require.NotNull(quantities)(_high), quantities(_low));
        Require.Size(lows.Length, highs.Length, nameof(quantities));
        return [.. highs.Zip(lows, (high, low) => (high - low) / _distance)];
    }

    internal Sensitivity<TPart> Part<TPart>(Func<TSolution, TPart> part) => new(part(_low), part(_high), _distance);
}
