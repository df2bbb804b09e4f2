namespace AdaptiveTimeStepping;

/// <summary>The values of each field at all its nodes, in one run.</summary>
internal sealed class NodalValues(LatticeField[] fields)
{
    // Where a field is zero, the error of a step can take it a little below, and so out of the domain of a root or of a
    // conductivity that vanishes with it. Once that has happened, values down to this share of the largest count as
    // zero.
    private const double NegligibleShare = 1e-4;

    private readonly bool[] _heldValuesVary = Array.ConvertAll(fields, field =>
        Array.Exists(field.Form.Boundaries, part => part.HeldValue is { IsConstant: false })
    );

    private readonly double[] _largest = new double[fields.Length];
    private double _heldTime = double.NaN;
    private bool _clearsNegligible;

    public double[][] Fields { get; } = VectorMath.Allocate(fields.Length, fields[0].Lattice.NodeCount);

    public void Set(double time, ReadOnlySpan<double> values)
    {
        bool isFirst = double.IsNaN(_heldTime);
        for (int i = 0; i < fields.Length; i++)
        {
            fields[i].Map.Read(values, Fields[i]);
            if (isFirst || (_heldValuesVary[i] && time != _heldTime))
            {
                SetHeldValues(i, time);
            }

            _largest[i] = isFirst ? VectorMath.MaxMagnitude(Fields[i]) : _largest[i];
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

    private bool ClearNegligible()
    {
        bool hasCleared = false;
        for (int i = 0; i < fields.Length; i++)
        {
            double least = -NegligibleShare * Math.Max(_largest[i], VectorMath.MaxMagnitude(Fields[i]));
            foreach (ref double value in Fields[i].AsSpan())
            {
                bool isNegligible = value < 0 && value >= least;
                hasCleared |= isNegligible;
                value = isNegligible ? 0 : value;
            }
        }

        return hasCleared;
    }

    private void SetHeldValues(int field, double time)
    {
        foreach (int node in fields[field].HeldNodes)
        {
            Fields[field][node] = fields[field].Domain.HeldValue(node, time);
        }
    }
}
