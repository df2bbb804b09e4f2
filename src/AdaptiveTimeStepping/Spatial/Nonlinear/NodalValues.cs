namespace AdaptiveTimeStepping;

/// <summary>
/// The values of each field at the nodes that its terms use, in one run. It also takes care of values near zero, where
/// roots and powers have the edge of their domain.
/// </summary>
internal sealed class NodalValues(LatticeField[] fields, NodeMap[] usedNodes, ErrorNorm norm)
{
    // Where a field is zero, the error of a step can take it a little below, and so out of the domain of a root or of a
    // conductivity that vanishes with it. Once that has happened, values down to the larger of these count as zero: so
    // many tolerances, and a share of the field's size.
    private const double NegligibleTolerances = 10;
    private const double NegligibleShare = 1e-4;

    // A trace is a positive value below this share of the absolute tolerance.
    private const double TraceShare = 1e-3;

    private readonly bool[] _heldValuesVary = Array.ConvertAll(fields, field =>
        Array.Exists(field.Form.Boundaries, part => part.HeldValue is { IsConstant: false })
    );

    private readonly double[][] _held = Array.ConvertAll(fields, field => new double[field.HeldNodes.Length]);
    private readonly double[] _sizesAtStart = new double[fields.Length];
    private double _heldTime = double.NaN;
    private bool _clearsNegligible;

    public double[][] Fields { get; } = VectorMath.Allocate(fields.Length, fields[0].Lattice.NodeCount);

    public void Set(double time, ReadOnlySpan<double> values)
    {
        bool isFirst = double.IsNaN(_heldTime);
        for (int i = 0; i < fields.Length; i++)
        {
            usedNodes[i].Read(values, Fields[i]);
            if (isFirst || (_heldValuesVary[i] && time != _heldTime))
            {
                SampleHeldValues(i, time);
            }

            for (int k = 0; k < _held[i].Length; k++)
            {
                Fields[i][fields[i].HeldNodes[k]] = _held[i][k];
            }

            _sizesAtStart[i] = isFirst ? VectorMath.MaxMagnitude(Fields[i]) : _sizesAtStart[i];
        }

        _heldTime = time;
        if (_clearsNegligible)
        {
            ClearNegligible();
        }
    }

    /// <summary>
    /// Starts to read slightly negative values as zero. Returns whether that is new, and changes any.
    /// </summary>
    public bool TryClearNegligible()
    {
        bool wasClearing = _clearsNegligible;
        _clearsNegligible = wasClearing || ClearNegligible();
        return _clearsNegligible && !wasClearing;
    }

    /// <summary>
    /// Raises traces to the largest trace, for a Jacobian. The slope of a root at a trace is so steep that Newton's
    /// method would hardly move that node, and would seem to have converged.
    /// </summary>
    public void LiftTraces()
    {
        for (int i = 0; i < fields.Length; i++)
        {
            double trace = TraceShare * norm.TolerancesOf(i).AtZero;
            Replace(Fields[i], from: 0, to: trace, replacement: trace);
        }
    }

    /// <summary>Replaces the values strictly between two others, and returns whether there were any.</summary>
    private static bool Replace(Span<double> values, double from, double to, double replacement)
    {
        bool hasReplaced = false;
        foreach (ref double value in values)
        {
            bool isBetween = value > from && value < to;
            hasReplaced |= isBetween;
            value = isBetween ? replacement : value;
        }

        return hasReplaced;
    }

    private bool ClearNegligible()
    {
        bool hasCleared = false;
        for (int i = 0; i < fields.Length; i++)
        {
            double size = Math.Max(_sizesAtStart[i], VectorMath.MaxMagnitude(Fields[i]));
            double negligible = Math.Max(NegligibleShare * size, NegligibleTolerances * norm.TolerancesOf(i).AtLargest);
            hasCleared |= Replace(Fields[i], from: -negligible, to: 0, replacement: 0);
        }

        return hasCleared;
    }

    private void SampleHeldValues(int field, double time)
    {
        for (int k = 0; k < _held[field].Length; k++)
        {
            _held[field][k] = fields[field].Domain.HeldValue(fields[field].HeldNodes[k], time);
        }
    }
}
