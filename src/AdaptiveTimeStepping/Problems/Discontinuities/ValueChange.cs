namespace AdaptiveTimeStepping;

/// <summary>Roughness as the change of a function beyond a trend. It finds jumps, at one value a halving.</summary>
/// <param name="function">The function.</param>
/// <param name="start">The start of the interval to search, with the value there.</param>
/// <param name="end">The same for its end.</param>
internal struct ValueChange(
    Func<double, double> function,
    (double Time, double Value) start,
    (double Time, double Value) end
) : IRoughness
{
    private (double Time, double Value) _start = start;
    private (double Time, double Value) _middle = (double.NaN, double.NaN);
    private (double Time, double Value) _end = end;

    /// <summary>The slope of the trend.</summary>
    public double Slope { get; init; }

    /// <summary>The least jump that counts.</summary>
    public double Least { get; init; }

    /// <summary>The same as a share of the value before the jump.</summary>
    public double LeastShare { get; init; }

    public readonly double Allowed => Least + (LeastShare * Math.Abs(_start.Value));

    /// <summary>The first time past a jump in the interval, or null if none is found.</summary>
    public readonly double? FindJump()
    {
        Discontinuity? found = Between(_start, _end) > Allowed ? Bisection.Find(this, _start.Time, _end.Time) : null;
        return found is { IsJump: true } jump ? jump.To : null;
    }

    public (double Early, double Late) OfHalves(double from, double middle, double to)
    {
        _start = from == _middle.Time ? _middle : _start;
        _end = to == _middle.Time ? _middle : _end;
        _middle = (middle, function(middle));
        return (Between(_start, _middle), Between(_middle, _end));
    }

    private readonly double Between((double Time, double Value) from, (double Time, double Value) to) =>
        Math.Abs(to.Value - from.Value - (Slope * (to.Time - from.Time)));
}
