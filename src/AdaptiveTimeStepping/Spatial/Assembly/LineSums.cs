namespace AdaptiveTimeStepping;

/// <summary>
/// The sums along the rows, or along the columns, of a matrix, and which of them are more than rounding.
/// </summary>
internal sealed class LineSums(int count)
{
    // A line counts as adding up to zero below this share of its entries.
    private const double Rounding = 256 * VectorMath.Epsilon;

    private readonly double[] _sums = new double[count];
    private readonly double[] _sizes = new double[count];

    public int Count => _sums.Length;

    public void Add(int line, double value)
    {
        _sums[line] += value;
        _sizes[line] += Math.Abs(value);
    }

    /// <summary>The sum of the magnitudes of a line's entries.</summary>
    public double SizeOf(int line) => _sizes[line];

    public bool HasNonzeroSum(int line) => Math.Abs(_sums[line]) > Rounding * _sizes[line];
}
