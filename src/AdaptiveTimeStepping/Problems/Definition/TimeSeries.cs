namespace AdaptiveTimeStepping;

/// <summary>
/// A function of time in pieces, such as a measured table. It converts to a <see cref="Func{T, TResult}"/>, and wherever it is given
/// as one, its jumps and corners become breakpoints. A lambda that calls it hides them. It is immutable.
/// </summary>
public sealed class TimeSeries
{
    private readonly double[] _times;
    private readonly Func<int, double, double> _piece;

    private TimeSeries(double[] times, Func<int, double, double> piece, IEnumerable<double> breakpoints) =>
        (_times, _piece, Breakpoints) = (times, piece, breakpoints.ToArray().AsReadOnly());

    /// <summary>The times at which it jumps or has a corner.</summary>
    public IReadOnlyList<double> Breakpoints { get; }

    /// <summary>The series as a function that still declares its breakpoints.</summary>
    public static implicit operator Func<double, double>(TimeSeries series) => Require.NotNull(series).ValueAt;

    /// <summary>Straight lines between samples at increasing times. Before the first and after the last it keeps that sample's value.</summary>
    public static TimeSeries Linear(ReadOnlySpan<double> times, ReadOnlySpan<double> values)
    {
        (double[] t, double[] v) = Table(times, values);
        double Slope(int piece) =>
            piece == 0 || piece == t.Length ? 0 : (v[piece] - v[piece - 1]) / (t[piece] - t[piece - 1]);
        return new TimeSeries(
            t,
            (piece, time) => piece == 0 ? v[0] : v[piece - 1] + (Slope(piece) * (time - t[piece - 1])),
            t.Where((_, i) => Slope(i) != Slope(i + 1))
        );
    }

    /// <summary>Each sample held until the next. Before the first it has that sample's value.</summary>
    public static TimeSeries Held(ReadOnlySpan<double> times, ReadOnlySpan<double> values)
    {
        (double[] t, double[] v) = Table(times, values);
        return new TimeSeries(t, (piece, _) => v[Math.Max(piece - 1, 0)], t.Where((_, i) => i > 0 && v[i] != v[i - 1]));
    }

    /// <summary>The first function until the first of the increasing times, then the second, and so on. There is one more function than times.</summary>
    public static TimeSeries Piecewise(ReadOnlySpan<double> times, params ReadOnlySpan<Func<double, double>> pieces)
    {
        Require.Size(pieces.Length, times.Length + 1, nameof(pieces));
        Func<double, double>[] functions =
        [
            .. pieces.ToArray().Select(piece => Require.NotNull(piece, nameof(pieces))),
        ];
        double[] t = Require.Increasing(times);
        return new TimeSeries(
            t,
            (piece, time) => functions[piece](time),
            t.Concat(functions.SelectMany(BreakpointsOf)).Order()
        );
    }

    /// <summary>The value at a time. At a jump it is the value after.</summary>
    public double ValueAt(double t)
    {
        int index = Array.BinarySearch(_times, Require.Finite(t));
        return _piece(index < 0 ? ~index : index + 1, t);
    }

    /// <summary>The breakpoints of a function, if it is a series.</summary>
    internal static IEnumerable<double> BreakpointsOf(Func<double, double>? function) =>
        (function?.Target as TimeSeries)?.Breakpoints ?? [];

    private static (double[] Times, double[] Values) Table(ReadOnlySpan<double> times, ReadOnlySpan<double> values)
    {
        Require.Size(values.Length, Require.AtLeast(times.Length, 1, "times.Length"), nameof(values));
        return (Require.Increasing(times), Require.FiniteCopy(values));
    }
}
