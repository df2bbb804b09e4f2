namespace AdaptiveTimeStepping;

/// <summary>
/// A function of time in pieces, such as a measured table. It converts to a <see cref="Func{T, TResult}"/>, and
/// wherever it is given as one, its jumps and corners become breakpoints. A lambda that calls it hides them. It is
/// immutable.
/// </summary>
public sealed class TimeSeries
{
    private readonly double[] _times;
    private readonly double _piecesPerTime;

    // The value from the number of a piece and the time. Piece i ends at _times[i], and the last one never ends.
    private readonly Func<int, double, double> _valueInPiece;

    private TimeSeries(double[] times, Func<int, double, double> valueInPiece, IEnumerable<double> breakpoints)
    {
        _times = times;
        _piecesPerTime = times.Length > 1 ? (times.Length - 1) / (times[^1] - times[0]) : 0;
        _valueInPiece = valueInPiece;
        Breakpoints = breakpoints.ToArray().AsReadOnly();
    }

    /// <summary>The times at which it jumps or has a corner.</summary>
    public IReadOnlyList<double> Breakpoints { get; }

    /// <summary>The series as a function that still declares its breakpoints.</summary>
    public static implicit operator Func<double, double>(TimeSeries series) => Require.NotNull(series).ValueAt;

    /// <summary>
    /// Straight lines between samples at increasing times. Before the first and after the last it keeps that sample's
    /// value. A repeated time is a jump, from the first of its values to the last.
    /// </summary>
    public static TimeSeries Linear(ReadOnlySpan<double> times, ReadOnlySpan<double> values)
    {
        var table = new LinearTable(times, values);
        return new TimeSeries(table.Knots, table.ValueInPiece, table.Breakpoints);
    }

    /// <summary>
    /// Straight lines through two columns of a CSV file of at most 64 MiB. Its separator, encoding, decimal mark and
    /// way of writing dates are found out.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="time">The name of the column of times. Dates become seconds since the earliest.</param>
    /// <param name="value">The name of the column of values.</param>
    /// <param name="options">Settles what the file leaves open.</param>
    /// <exception cref="FormatException">
    /// The file is unclear or faulty. The message has the line, and what to do.
    /// </exception>
    public static TimeSeries ReadCsv(string path, string time, string value, CsvOptions? options = null)
    {
        (double[] times, double[] values) = new CsvSeries(path, time, value, options).Read();
        return Linear(times, values);
    }

    /// <summary>Each sample held until the next. Before the first it has that sample's value.</summary>
    public static TimeSeries Held(ReadOnlySpan<double> times, ReadOnlySpan<double> values)
    {
        (double[] knots, double[] samples) = CheckedTable(times, values);
        IEnumerable<double> jumps = knots.Where((_, i) => i > 0 && samples[i] != samples[i - 1]);
        return new TimeSeries(knots, (piece, _) => samples[Math.Max(piece - 1, 0)], jumps);
    }

    /// <summary>
    /// The first function until the first of the increasing times, then the second, and so on. There is one more
    /// function than times.
    /// </summary>
    public static TimeSeries Piecewise(ReadOnlySpan<double> times, params ReadOnlySpan<Func<double, double>> pieces)
    {
        Require.Size(pieces.Length, times.Length + 1, nameof(pieces));
        Func<double, double>[] functions = pieces.ToArray();
        foreach (Func<double, double> function in functions)
        {
            Require.NotNull(function, nameof(pieces));
        }

        double[] knots = Require.Increasing(times);
        IEnumerable<double> breakpoints = knots.Concat(functions.SelectMany(BreakpointsOf)).Order();
        return new TimeSeries(knots, (piece, time) => functions[piece](time), breakpoints);
    }

    /// <summary>The value at a time. At a jump it is the value after.</summary>
    public double ValueAt(double t) => _valueInPiece(PieceAt(Require.Finite(t)), t);

    /// <summary>The breakpoints of a function, if it is a series.</summary>
    internal static IEnumerable<double> BreakpointsOf(Func<double, double>? function) =>
        (function?.Target as TimeSeries)?.Breakpoints ?? [];

    private int PieceAt(double time)
    {
        // Most tables are evenly spaced, so the piece is guessed before it is searched for.
        if (_times.Length > 1)
        {
            int guess = (int)Math.Clamp(1 + ((time - _times[0]) * _piecesPerTime), 1, _times.Length - 1);
            if (guess > 0 && _times[guess - 1] <= time && time < _times[guess])
            {
                return guess;
            }
        }

        int index = Array.BinarySearch(_times, time);
        return index < 0 ? ~index : index + 1;
    }

    private static (double[] Times, double[] Values) CheckedTable(
        ReadOnlySpan<double> times,
        ReadOnlySpan<double> values
    )
    {
        Require.AtLeast(times.Length, 1);
        Require.Size(values.Length, times.Length, nameof(values));
        return (Require.Increasing(times), Require.FiniteCopy(values));
    }
}
