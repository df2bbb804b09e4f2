using System.Numerics;
using System.Runtime.CompilerServices;
using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>A tridiagonal matrix, with two corner entries if it is periodic.</summary>
/// <remarks>
/// The column sums are stored in place of the diagonal. On a fine grid the diagonal of σM + A is almost all A, and
/// adding σM to it would round away the very part that decides the slow modes and the conserved total. Where a column
/// sum would round the diagonal away instead, as beside a row that is zero or scaled differently, the diagonal is kept
/// too.
/// </remarks>
public sealed class TridiagonalOperator : LinearOperator
{
    // A diagonal entry loses four bits in a sum with entries this many times as large. Those of diffusion are no larger
    // than it, and the margin admits graded grids and flow.
    private const double LargestOthersInSum = 16;

    /// <summary>
    /// Copies the three diagonals: <paramref name="lower"/>[i] is entry (i + 1, i), and <paramref name="upper"/>[i] is
    /// entry (i, i + 1).
    /// </summary>
    public TridiagonalOperator(ReadOnlySpan<double> lower, ReadOnlySpan<double> diagonal, ReadOnlySpan<double> upper)
        : this(diagonal.Length, lower.SequenceEqual(upper), periodic: false)
    {
        Require.Size(lower.Length, Math.Max(Size - 1, 0), nameof(lower));
        Require.Size(upper.Length, Math.Max(Size - 1, 0), nameof(upper));
        Require.FiniteCopy(lower).CopyTo(Lower, 0);
        Require.FiniteCopy(upper).CopyTo(Upper, 0);
        Require.FiniteCopy(diagonal).CopyTo(ColumnSums, 0);
        bool sumsHoldDiagonal = true;
        for (int i = 0; i < Size; i++)
        {
            ColumnSums[i] += Lower[i] + Upper[Before(i)];
            sumsHoldDiagonal &= SumHolds(diagonal[i], OthersInColumn(i));
        }

        if (!sumsHoldDiagonal)
        {
            Rows = new TridiagonalRows(diagonal.ToArray(), new double[Size]);
            for (int i = 0; i < Size; i++)
            {
                Rows.Sums[i] = diagonal[i] + (Lower[Before(i)] + Upper[i]);
            }
        }
    }

    /// <summary>A zero matrix, for its owner to fill.</summary>
    internal TridiagonalOperator(int size, bool symmetric, bool periodic)
        : base(size)
    {
        IsPeriodic = periodic;
        Lower = new double[size];
        Upper = symmetric ? Lower : new double[size];
        ColumnSums = new double[size];
    }

    /// <inheritdoc/>
    public override bool IsSymmetric => ReferenceEquals(Lower, Upper);

    /// <inheritdoc/>
    public override bool HasEntries => true;

    internal bool IsPeriodic { get; }

    /// <summary>Entry (i + 1, i). The last is the corner (0, n − 1): zero unless periodic.</summary>
    internal double[] Lower { get; }

    /// <summary>
    /// Entry (i, i + 1); the same array as <see cref="Lower"/> if symmetric. The last is the corner (n − 1, 0).
    /// </summary>
    internal double[] Upper { get; }

    internal double[] ColumnSums { get; }

    /// <summary>The diagonal and the row sums, or null if the column sums can stand for the diagonal.</summary>
    internal TridiagonalRows? Rows { get; init; }

    /// <summary>The entry in a row and a column.</summary>
    public double this[int row, int column]
    {
        get
        {
            Require.InRange(row, 0, Size - 1);
            Require.InRange(column, 0, Size - 1);

            // In a periodic matrix of one or two rows, several of these fall on the same entry.
            double onDiagonal = row == column ? DiagonalAt(row) : 0;
            double below = Before(row) == column ? Lower[column] : 0;
            double above = Before(column) == row ? Upper[row] : 0;
            return onDiagonal + below + above;
        }
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        CheckSizes(x, result);
        if (Size == 0)
        {
            return;
        }

        if (Rows is not null)
        {
            ApplyByRows(Rows.Diagonal, x, result);
            return;
        }

        // Differences of fluxes: neighbours are subtracted before the large entries multiply them.
        ReadOnlySpan<double> lower = Lower;
        ReadOnlySpan<double> upper = Upper;
        ReadOnlySpan<double> sums = ColumnSums;
        int i = 1;
        for (; i < Size - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> left = Load(x, i - 1);
            Vector<double> centre = Load(x, i);
            Vector<double> right = Load(x, i + 1);
            Vector<double> before = Load(upper, i - 1);
            Vector<double> after = Load(upper, i);
            Vector<double> inflow = (before * (centre - left)) + ((before - Load(lower, i - 1)) * left);
            Vector<double> outflow = (after * (right - centre)) + ((after - Load(lower, i)) * centre);
            Store(outflow - inflow + (Load(sums, i) * centre), result, i);
        }

        for (; i < Size; i++)
        {
            result[i] = Flux(x, i) - Flux(x, i - 1) + (sums[i] * x[i]);
        }

        result[0] = Flux(x, 0) - Flux(x, Size - 1) + (sums[0] * x[0]);
    }

    /// <inheritdoc/>
    public override void WriteEntries(IEntrySink sink)
    {
        Require.NotNull(sink);
        for (int i = 0; i < Size; i++)
        {
            sink.Add(i, i, DiagonalAt(i));
            if (i > 0 || IsPeriodic)
            {
                sink.Add(i, Before(i), Lower[Before(i)]);
                sink.Add(Before(i), i, Upper[Before(i)]);
            }
        }
    }

    /// <inheritdoc/>
    public override bool HasSameEntries(LinearOperator other) =>
        other is TridiagonalOperator that
        && Lower.AsSpan().SequenceEqual(that.Lower)
        && Upper.AsSpan().SequenceEqual(that.Upper)
        && ColumnSums.AsSpan().SequenceEqual(that.ColumnSums)
        && (Rows?.Diagonal).AsSpan().SequenceEqual(that.Rows?.Diagonal);

    /// <summary>Whether a diagonal entry survives in a sum with others whose magnitudes add up as given.</summary>
    internal static bool SumHolds(double diagonal, double others) => others <= LargestOthersInSum * Math.Abs(diagonal);

    internal double DiagonalAt(int i) => Rows?.Diagonal[i] ?? DiagonalFromColumnSum(i);

    internal double DiagonalFromColumnSum(int i) => ColumnSums[i] - Lower[i] - Upper[Before(i)];

    /// <summary>The sum of a row. That of a symmetric matrix is exactly the sum of its column.</summary>
    internal double RowSumAt(int i) =>
        Rows?.Sums[i] ?? (ColumnSums[i] + (Lower[Before(i)] - Upper[Before(i)] + (Upper[i] - Lower[i])));

    /// <summary>The sum of the magnitudes in a column, without the diagonal.</summary>
    internal double OthersInColumn(int i) => Math.Abs(Lower[i]) + Math.Abs(Upper[Before(i)]);

    /// <summary>The sum of the magnitudes in a row, without the diagonal.</summary>
    internal double OthersInRow(int i) => Math.Abs(Lower[Before(i)]) + Math.Abs(Upper[i]);

    /// <summary>The index before <paramref name="i"/>; before the first comes the last.</summary>
    internal int Before(int i) => (i == 0 ? Size : i) - 1;

    /// <summary>The product in which each row meets only its own entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ApplyByRows(ReadOnlySpan<double> diagonal, ReadOnlySpan<double> x, Span<double> result)
    {
        ReadOnlySpan<double> lower = Lower;
        ReadOnlySpan<double> upper = Upper;
        int i = 1;
        for (; i < Size - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> others = (Load(lower, i - 1) * Load(x, i - 1)) + (Load(upper, i) * Load(x, i + 1));
            Store(others + (Load(diagonal, i) * Load(x, i)), result, i);
        }

        for (; i < Size; i++)
        {
            result[i] = OthersTimes(x, i) + (diagonal[i] * x[i]);
        }

        result[0] = OthersTimes(x, 0) + (diagonal[0] * x[0]);
    }

    /// <summary>A row's product with x, without the diagonal.</summary>
    private double OthersTimes(ReadOnlySpan<double> x, int i) =>
        (Lower[Before(i)] * x[Before(i)]) + (Upper[i] * x[After(i)]);

    /// <summary>The index after <paramref name="i"/>; after the last comes the first.</summary>
    private int After(int i) => i + 1 == Size ? 0 : i + 1;

    /// <summary>The flux from unknown <paramref name="i"/> to the next; after the last comes the first.</summary>
    private double Flux(ReadOnlySpan<double> x, int i) =>
        (Upper[i] * (x[After(i)] - x[i])) + ((Upper[i] - Lower[i]) * x[i]);
}
