using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Straight lines between the rows of a table, with a jump where a time is repeated.</summary>
internal sealed class LinearTable
{
    // For each knot: the values of its first and its last row, and the slope from there on.
    private readonly double[] _before;
    private readonly double[] _after;
    private readonly double[] _slopes;

    public LinearTable(ReadOnlySpan<double> times, ReadOnlySpan<double> values)
    {
        Require.AtLeast(times.Length, 1);
        Require.Size(values.Length, times.Length, nameof(values));
        RequireInOrder(times);
        double[] rowTimes = Require.FiniteCopy(times);
        double[] samples = Require.FiniteCopy(values);

        IEnumerable<int> rows = Enumerable.Range(0, rowTimes.Length);
        int[] firstRows = [.. rows.Where(row => row == 0 || rowTimes[row - 1] < rowTimes[row])];
        int[] lastRows = [.. firstRows.Skip(1).Select(row => row - 1), rowTimes.Length - 1];
        Knots = Array.ConvertAll(firstRows, row => rowTimes[row]);
        _before = Array.ConvertAll(firstRows, row => samples[row]);
        _after = Array.ConvertAll(lastRows, row => samples[row]);
        _slopes = new double[Knots.Length];
        for (int i = 0; i < Knots.Length - 1; i++)
        {
            _slopes[i] = (_before[i + 1] - _after[i]) / (Knots[i + 1] - Knots[i]);
        }
    }

    /// <summary>The times of the rows, each once.</summary>
    public double[] Knots { get; }

    /// <summary>The knots at which the value or the slope changes.</summary>
    public IEnumerable<double> Breakpoints =>
        Knots.Where((_, i) => _before[i] != _after[i] || _slopes[i] != (i == 0 ? 0 : _slopes[i - 1]));

    /// <summary>The value at a time in the piece that ends at the knot of that number, or past the last knot.</summary>
    public double ValueInPiece(int piece, double time) =>
        piece == 0 ? _before[0] : _after[piece - 1] + (_slopes[piece - 1] * (time - Knots[piece - 1]));

    private static void RequireInOrder(ReadOnlySpan<double> times)
    {
        for (int i = 1; i < times.Length; i++)
        {
            if (times[i] < times[i - 1])
            {
                string fault = Invariant($"times[{i}] is {times[i]} after {times[i - 1]}");
                throw new ArgumentException($"times must increase, or repeat at a jump, but {fault}.", nameof(times));
            }
        }
    }
}
