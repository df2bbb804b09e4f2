namespace AdaptiveTimeStepping;

/// <summary>The difference of two values of f(t), in one run. Terms that are the same in both cost nothing.</summary>
internal sealed class SourceChange(RightHandSide low, RightHandSide high)
{
    private readonly SourceRun _low = new(low);
    private readonly SourceRun _high = new(high);

    // Whether the two can differ only in their weights.
    private readonly bool _areAlike =
        low.Terms.Length == high.Terms.Length && low.Terms.Zip(high.Terms, AreAlike).All(isAlike => isAlike);

    private double[] Difference => field ??= new double[low.Size];

    /// <summary>Adds <paramref name="factor"/> times it.</summary>
    public void Add(double time, double factor, Span<double> result)
    {
        if (IsZeroAt(time))
        {
            return;
        }

        // Each of the two is far larger than the result, so they are subtracted first.
        Array.Clear(Difference);
        _high.Add(time, 1, Difference);
        _low.Add(time, -1, Difference);
        VectorMath.AddScaled(factor, Difference, result);
    }

    private bool IsZeroAt(double time)
    {
        bool isZero = _areAlike;
        for (int term = 0; isZero && term < low.Terms.Length; term++)
        {
            isZero = low.Terms[term].WeightAt(time) == high.Terms[term].WeightAt(time);
        }

        return isZero;
    }

    private static bool AreAlike(SourceTerm one, SourceTerm other) =>
        one.Fill is null
        && other.Fill is null
        && one.Offset == other.Offset
        && one.Entries.AsSpan().SequenceEqual(other.Entries);
}
