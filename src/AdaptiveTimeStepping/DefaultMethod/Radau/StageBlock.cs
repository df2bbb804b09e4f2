using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Stages = System.Runtime.Intrinsics.Vector256<double>;

namespace AdaptiveTimeStepping;

/// <summary>A 4 × 4 matrix, by its columns. It acts on the values that one unknown has at the four stages.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct StageBlock(Stages A, Stages B, Stages C, Stages D)
{
    /// <summary>For each row, the sum of the magnitudes of its entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Stages RowMagnitudes() => Vector256.Abs(A) + Vector256.Abs(B) + Vector256.Abs(C) + Vector256.Abs(D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static StageBlock operator -(in StageBlock x, in StageBlock y) =>
        new(x.A - y.A, x.B - y.B, x.C - y.C, x.D - y.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static StageBlock operator *(in StageBlock x, in StageBlock y) => new(x * y.A, x * y.B, x * y.C, x * y.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Stages operator *(in StageBlock x, Stages y)
    {
        Stages early = Vector256.MultiplyAddEstimate(x.A, Spread(y, 0), x.B * Spread(y, 1));
        Stages late = Vector256.MultiplyAddEstimate(x.C, Spread(y, 2), x.D * Spread(y, 3));
        return early + late;
    }

    public static StageBlock FromRows(double[][] rows)
    {
        return new StageBlock(Column(0), Column(1), Column(2), Column(3));

        Stages Column(int j) => Vector256.Create(rows[0][j], rows[1][j], rows[2][j], rows[3][j]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StageBlock ScaleRows(Stages factors) => new(A * factors, B * factors, C * factors, D * factors);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StageBlock ScaleColumns(Stages factors) =>
        new(A * Spread(factors, 0), B * Spread(factors, 1), C * Spread(factors, 2), D * Spread(factors, 3));

    /// <summary>This matrix times a factor, plus a diagonal one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StageBlock Mix(double factor, Stages diagonal) => ScaleRows(Vector256.Create(factor)).PlusDiagonal(diagonal);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StageBlock PlusDiagonal(Stages diagonal) =>
        new(
            Vector256.MultiplyAddEstimate(diagonal, Vector256.Create(1.0, 0, 0, 0), A),
            Vector256.MultiplyAddEstimate(diagonal, Vector256.Create(0, 1.0, 0, 0), B),
            Vector256.MultiplyAddEstimate(diagonal, Vector256.Create(0, 0, 1.0, 0), C),
            Vector256.MultiplyAddEstimate(diagonal, Vector256.Create(0, 0, 0, 1.0), D)
        );

    /// <summary>Gauss–Jordan elimination by columns, without pivoting.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StageBlock Inverse()
    {
        (Stages a, Stages b, Stages c, Stages d) = (A, B, C, D);
        Eliminate(0, Vector256.Create(1.0, 0, 0, 0), ref a, ref b, ref c, ref d);
        Eliminate(1, Vector256.Create(0, 1.0, 0, 0), ref b, ref c, ref d, ref a);
        Eliminate(2, Vector256.Create(0, 0, 1.0, 0), ref c, ref d, ref a, ref b);
        Eliminate(3, Vector256.Create(0, 0, 0, 1.0), ref d, ref a, ref b, ref c);
        return new StageBlock(a, b, c, d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Stages Spread(Stages values, long lane) => Vector256.Shuffle(values, Vector256.Create(lane));

    // The row that is cleared is no longer needed, so it takes the entries of the inverse.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Eliminate(long row, Stages unit, ref Stages pivot, ref Stages x, ref Stages y, ref Stages z)
    {
        Stages otherRows = Stages.One - unit;
        pivot = Vector256.MultiplyAddEstimate(pivot, otherRows, unit) / Spread(pivot, row);
        x = Vector256.MultiplyAddEstimate(pivot, -Spread(x, row), x * otherRows);
        y = Vector256.MultiplyAddEstimate(pivot, -Spread(y, row), y * otherRows);
        z = Vector256.MultiplyAddEstimate(pivot, -Spread(z, row), z * otherRows);
    }
}
