using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static AdaptiveTimeStepping.TilePattern;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace AdaptiveTimeStepping;

/// <summary>L D Lᵀ of a symmetric positive definite matrix, in 4 × 4 tiles whose rows are vectors.</summary>
/// <remarks>A diagonal tile holds L below its diagonal and D⁻¹ in its first row, which L leaves free. Rows of the identity pad the last tile.</remarks>
internal sealed unsafe class TiledCholesky(TilePattern pattern)
{
    private readonly double[] _tiles = GC.AllocateUninitializedArray<double>(
        checked((Area * pattern.Columns.Length) + Edge),
        pinned: true
    );
    private readonly Four[] _panel = new Four[Edge * pattern.Rows];
    private readonly double[] _vector = new double[Edge * pattern.Rows];
    private readonly int[] _marks = new int[pattern.Rows];

    /// <summary>Factors one row of tiles after another, or returns false at a pivot that is not positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Factor(SparseOperator matrix)
    {
        fixed (double* storage = _tiles)
        fixed (Four* panel = _panel)
        fixed (
            int* starts = pattern.Starts,
                columns = pattern.Columns,
                marks = _marks
        )
        {
            // The panel holds this row of L D by columns, and is zero between rows.
            double* tiles = Aligned(storage);
            for (int row = 0; row < pattern.Rows; row++)
            {
                Scatter(matrix, row, (double*)panel);
                for (int t = starts[row]; t < starts[row + 1]; t++)
                {
                    int column = columns[t],
                        last = starts[column + 1] - 1;
                    Four* w = panel + (Edge * column);
                    Four w0 = w[0],
                        w1 = w[1],
                        w2 = w[2],
                        w3 = w[3];
                    marks[column] = row;
                    for (int k = starts[column]; k < last; k++)
                    {
                        if (marks[columns[k]] == row)
                        {
                            double* tile = tiles + (Area * k);
                            Four* known = panel + (Edge * columns[k]);
                            Four k0 = known[0],
                                k1 = known[1],
                                k2 = known[2],
                                k3 = known[3];
                            w0 -= Combine(tile, k0, k1, k2, k3);
                            w1 -= Combine(tile + 4, k0, k1, k2, k3);
                            w2 -= Combine(tile + 8, k0, k1, k2, k3);
                            w3 -= Combine(tile + 12, k0, k1, k2, k3);
                        }
                    }

                    double* d = tiles + (Area * last);
                    if (column < row)
                    {
                        w[0] = w0 = Flush(w0);
                        w[1] = w1 = Flush(w1 - (d[4] * w0));
                        w[2] = w2 = Flush(w2 - (d[8] * w0) - (d[9] * w1));
                        w[3] = w3 = Flush(w3 - (d[12] * w0) - (d[13] * w1) - (d[14] * w2));
                        StoreColumn(d[0] * w0, tiles + (Area * t));
                        StoreColumn(d[1] * w1, tiles + (Area * t) + 1);
                        StoreColumn(d[2] * w2, tiles + (Area * t) + 2);
                        StoreColumn(d[3] * w3, tiles + (Area * t) + 3);
                    }
                    else if (!FactorDiagonal(w0, w1, w2, w3, d))
                    {
                        Array.Clear(_panel);
                        return false;
                    }
                }

                for (int t = starts[row]; t < starts[row + 1]; t++)
                {
                    Four* w = panel + (Edge * columns[t]);
                    w[0] = w[1] = w[2] = w[3] = Four.Zero;
                }
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<double> rightHandSide, Span<double> solution)
    {
        int[] unknowns = pattern.Ordering.Unknowns;
        fixed (
            double* storage = _tiles,
                x = _vector
        )
        fixed (
            int* starts = pattern.Starts,
                columns = pattern.Columns
        )
        {
            for (int i = 0; i < unknowns.Length; i++)
            {
                x[i] = rightHandSide[unknowns[i]];
            }

            _vector.AsSpan(unknowns.Length).Clear();
            Forward(Aligned(storage), starts, columns, pattern.Rows, (Four*)x);
            Backward(Aligned(storage), starts, columns, pattern.Rows, (Four*)x);
            for (int i = 0; i < unknowns.Length; i++)
            {
                solution[unknowns[i]] = x[i];
            }
        }
    }

    // x = D⁻¹ L⁻¹ x.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Forward(double* tiles, int* starts, int* columns, int rows, Four* x)
    {
        double* tile = tiles;
        for (int row = 0; row < rows; row++, tile += Area)
        {
            Four s0 = default,
                s1 = default,
                s2 = default,
                s3 = default;
            for (int t = starts[row], last = starts[row + 1] - 1; t < last; t++, tile += Area)
            {
                Four known = x[columns[t]];
                s0 = Vector256.MultiplyAddEstimate(Vector256.Load(tile), known, s0);
                s1 = Vector256.MultiplyAddEstimate(Vector256.Load(tile + 4), known, s1);
                s2 = Vector256.MultiplyAddEstimate(Vector256.Load(tile + 8), known, s2);
                s3 = Vector256.MultiplyAddEstimate(Vector256.Load(tile + 12), known, s3);
            }

            double* b = (double*)(x + row);
            double y0 = b[0] - Sum(s0),
                y1 = b[1] - Sum(s1) - (tile[4] * y0),
                y2 = b[2] - Sum(s2) - (tile[8] * y0) - (tile[9] * y1);
            x[row] = Flush(
                Vector256.Create(y0, y1, y2, b[3] - Sum(s3) - (tile[12] * y0) - (tile[13] * y1) - (tile[14] * y2))
            );
        }

        for (int row = 0; row < rows; row++)
        {
            x[row] *= Vector256.Load(tiles + (Area * (starts[row + 1] - 1)));
        }
    }

    // x = L⁻ᵀ x.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Backward(double* tiles, int* starts, int* columns, int rows, Four* x)
    {
        for (int row = rows - 1; row >= 0; row--)
        {
            double* tile = tiles + (Area * (starts[row + 1] - 1)),
                y = (double*)(x + row);
            double y3 = y[3],
                y2 = y[2] - (tile[14] * y3),
                y1 = y[1] - (tile[13] * y3) - (tile[9] * y2);
            x[row] = Flush(Vector256.Create(y[0] - (tile[12] * y3) - (tile[8] * y2) - (tile[4] * y1), y1, y2, y3));
            Four x0 = Vector256.Create(y[0]),
                x1 = Vector256.Create(y[1]),
                x2 = Vector256.Create(y[2]),
                x3 = Vector256.Create(y[3]);
            for (int t = starts[row + 1] - 2, first = starts[row]; t >= first; t--)
            {
                tile -= Area;
                x[columns[t]] -=
                    Vector256.MultiplyAddEstimate(Vector256.Load(tile), x0, Vector256.Load(tile + 4) * x1)
                    + Vector256.MultiplyAddEstimate(Vector256.Load(tile + 8), x2, Vector256.Load(tile + 12) * x3);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool FactorDiagonal(Four w0, Four w1, Four w2, Four w3, double* d)
    {
        Four l0 = w0 * (d[0] = 1 / w0[0]);
        w1 -= l0[1] * w0;
        Four l1 = w1 * (d[1] = 1 / w1[1]);
        w2 = w2 - (l0[2] * w0) - (l1[2] * w1);
        d[14] = w2[3] * (d[2] = 1 / w2[2]);
        d[3] = 1 / (w3[3] - (l0[3] * w0[3]) - (l1[3] * w1[3]) - (d[14] * w2[3]));
        (d[4], d[8], d[12], d[9], d[13]) = (l0[1], l0[2], l0[3], l1[2], l1[3]);
        return Vector256.GreaterThanAll(Vector256.Load(d), Four.Zero)
            && Vector256.LessThanAll(Vector256.Load(d), Vector256.Create(double.PositiveInfinity));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Four Combine(double* weights, Four a, Four b, Four c, Four d) =>
        Vector256.MultiplyAddEstimate(
            Vector256.Create(weights[3]),
            d,
            Vector256.MultiplyAddEstimate(
                Vector256.Create(weights[2]),
                c,
                Vector256.MultiplyAddEstimate(Vector256.Create(weights[1]), b, weights[0] * a)
            )
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreColumn(Four column, double* top) =>
        (top[0], top[4], top[8], top[12]) = (column[0], column[1], column[2], column[3]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sum(Four value) => Vector128.Sum(value.GetLower() + value.GetUpper());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Four Flush(Four value) =>
        Vector256.AndNot(value, Vector256.LessThan(Vector256.Abs(value), Vector256.Create(BandedLU.Negligible)));

    // The array is pinned for life, so the offset never changes.
    private static double* Aligned(double* storage) => (double*)(((nuint)storage + 31) & ~(nuint)31);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scatter(SparseOperator matrix, int row, double* panel)
    {
        ReadOnlySpan<int> starts = matrix.RowStarts,
            columns = matrix.Columns,
            unknowns = pattern.Ordering.Unknowns,
            positions = pattern.Ordering.Positions;
        for (int lane = 0, i = Edge * row; lane < Edge; lane++, i++)
        {
            if (i >= unknowns.Length)
            {
                panel[(Edge * i) + lane] = 1;
                continue;
            }

            for (int k = starts[unknowns[i]], end = starts[unknowns[i] + 1]; k < end; k++)
            {
                int position = positions[columns[k]];
                if (position <= i)
                {
                    panel[(Edge * position) + lane] = matrix.Entries[k];
                }
            }
        }
    }
}
