namespace AdaptiveTimeStepping;

/// <summary>
/// A load whose data are all read at one point, as at the end of a line. However they depend on time, it is one short
/// vector times one function of time, so the problem stays separable.
/// </summary>
/// <param name="point">Where the data are read.</param>
/// <param name="rows">The rows that it enters, or −1 for a weight to leave out. At least one is a row.</param>
/// <param name="weights">The weight in each of them.</param>
/// <param name="value">A source, an ambient value or a held value.</param>
internal sealed class PointLoad(PointSites point, int[] rows, double[] weights, NamedCoefficient value)
{
    /// <summary>See <see cref="RightHandSide.AsBoundaryValues"/>.</summary>
    public bool IsBoundaryValue { get; init; }

    /// <summary>The term for the value times a factor, such as a transfer coefficient or a conductance.</summary>
    public SourceTerm Times(Func<double, double> factor, bool isConstant)
    {
        if (!isConstant)
        {
            return Term(1, t => factor(t) * ValueAt(t));
        }

        return value.IsConstant ? Term(factor(0) * ValueAt(0), null) : Term(factor(0), ValueAt);
    }

    private double ValueAt(double t) => point.Read(value, t);

    private SourceTerm Term(double scale, Func<double, double>? weight)
    {
        int last = rows.Max();
        int first = last;
        foreach (int row in rows)
        {
            first = row < 0 ? first : Math.Min(first, row);
        }

        double[] entries = new double[last - first + 1];
        for (int i = 0; i < rows.Length; i++)
        {
            if (rows[i] >= 0)
            {
                entries[rows[i] - first] += weights[i] * scale;
            }
        }

        return new SourceTerm
        {
            Offset = first,
            Entries = entries,
            Weight = weight,
            IsBoundaryValue = IsBoundaryValue,
        };
    }
}
