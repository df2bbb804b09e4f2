namespace AdaptiveTimeStepping;

/// <summary>
/// The largest matrix that a file may claim to hold. A header past these is refused before any entry is read.
/// </summary>
public sealed record MatrixMarketLimits
{
    /// <summary>The most rows, and the most columns. The default is ten million.</summary>
    public int MaxSize
    {
        get;
        init => field = Require.InRange(value, 0, Array.MaxLength - 1, nameof(MaxSize));
    } = 10_000_000;

    /// <summary>
    /// The most entries: those listed in a coordinate file, or rows times columns of an array. The default is a hundred
    /// million.
    /// </summary>
    public int MaxEntries
    {
        get;
        init => field = Require.InRange(value, 0, Array.MaxLength / 2, nameof(MaxEntries));
    } = 100_000_000;
}
