using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static AdaptiveTimeStepping.Subnormals;
using static AdaptiveTimeStepping.TilePattern;

namespace AdaptiveTimeStepping;

/// <summary>
/// L D Lᵀ of a sparse symmetric positive definite matrix, in dense 4 × 4 tiles whose rows are vectors. It finds one row
/// of tiles after another, each by a triangular solve with the rows above (the up-looking method).
/// </summary>
/// <remarks>
/// <para>
/// The tiles of L follow each other in the order of the <see cref="TilePattern"/>, each stored by rows. A diagonal tile
/// holds L below its diagonal, and D⁻¹ in its first row, which L leaves free. Rows of the identity pad the matrix to
/// whole tiles.
/// </para>
/// <para>
/// The row of tiles being factored is spread out in the <i>panel</i>, with one vector for each column of the matrix. It
/// starts as that row of the matrix, becomes that row of W = L D, and is zero again before the next row.
/// </para>
/// </remarks>
internal sealed unsafe class TiledCholesky(TilePattern pattern)
{
    // Where the rows of a tile start.
    private const int Row1 = Edge;
    private const int Row2 = 2 * Edge;
    private const int Row3 = 3 * Edge;

    // Where a diagonal tile holds each entry of L, by row and column.
    private const int L10 = Row1;
    private const int L20 = Row2;
    private const int L21 = Row2 + 1;
    private const int L30 = Row3;
    private const int L31 = Row3 + 1;
    private const int L32 = Row3 + 2;

    private const int VectorBytes = Edge * sizeof(double);

    // One vector longer than the tiles, so that they can be aligned. It is pinned so that they stay aligned.
    private readonly double[] _storage = GC.AllocateUninitializedArray<double>(
        checked((Area * pattern.Columns.Length) + Edge),
        pinned: true
    );
    private readonly Vector256<double>[] _panel = new Vector256<double>[Edge * pattern.Rows];
    private readonly double[] _reordered = new double[Edge * pattern.Rows];

    // For each column of tiles, the last row that had a tile in it.
    private readonly int[] _lastRows = new int[pattern.Rows];

    /// <summary>Factors a matrix whose entries lie within the pattern.</summary>
    /// <returns>False if a pivot is not positive and finite.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Factor(SparseOperator matrix)
    {
        fixed (double* storage = _storage)
        fixed (Vector256<double>* panel = _panel)
        fixed (int* starts = pattern.Starts)
        fixed (int* columns = pattern.Columns)
        fixed (int* lastRows = _lastRows)
        {
            double* tiles = Aligned(storage);
            for (int row = 0; row < pattern.Rows; row++)
            {
                CopyToPanel(matrix, row, (double*)panel);
                if (!FactorRow(row, tiles, starts, columns, lastRows, panel))
                {
                    Array.Clear(_panel);
                    return false;
                }

                for (int t = starts[row]; t < starts[row + 1]; t++)
                {
                    ClearTile(panel + (Edge * columns[t]));
                }
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<double> rightHandSide, Span<double> solution)
    {
        int[] unknowns = pattern.Ordering.Unknowns;
        fixed (double* storage = _storage)
        fixed (double* x = _reordered)
        fixed (int* starts = pattern.Starts)
        fixed (int* columns = pattern.Columns)
        {
            for (int i = 0; i < unknowns.Length; i++)
            {
                x[i] = rightHandSide[unknowns[i]];
            }

            _reordered.AsSpan(unknowns.Length).Clear();
            SweepForward(Aligned(storage), starts, columns, pattern.Rows, (Vector256<double>*)x);
            SweepBackward(Aligned(storage), starts, columns, pattern.Rows, (Vector256<double>*)x);
            for (int i = 0; i < unknowns.Length; i++)
            {
                solution[unknowns[i]] = x[i];
            }
        }
    }

    /// <summary>Copies four rows of the reordered matrix, up to the diagonal, to the four lanes of the panel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyToPanel(SparseOperator matrix, int row, double* panel)
    {
        ReadOnlySpan<int> starts = matrix.RowStarts;
        ReadOnlySpan<int> columns = matrix.Columns;
        ReadOnlySpan<int> unknowns = pattern.Ordering.Unknowns;
        ReadOnlySpan<int> positions = pattern.Ordering.Positions;
        for (int lane = 0; lane < Edge; lane++)
        {
            int i = (Edge * row) + lane;
            bool isPadding = i >= unknowns.Length;
            if (isPadding)
            {
                panel[(Edge * i) + lane] = 1;
                continue;
            }

            int end = starts[unknowns[i] + 1];
            for (int k = starts[unknowns[i]]; k < end; k++)
            {
                int position = positions[columns[k]];
                if (position <= i)
                {
                    panel[(Edge * position) + lane] = matrix.Entries[k];
                }
            }
        }
    }

    /// <summary>Turns the row in the panel into its tiles of L. False at a pivot that is not positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool FactorRow(
        int row,
        double* tiles,
        int* starts,
        int* columns,
        int* lastRows,
        Vector256<double>* panel
    )
    {
        for (int t = starts[row]; t < starts[row + 1]; t++)
        {
            int column = columns[t];
            int diagonalIndex = starts[column + 1] - 1;
            Vector256<double>* w = panel + (Edge * column);
            Vector256<double> w0 = w[0];
            Vector256<double> w1 = w[1];
            Vector256<double> w2 = w[2];
            Vector256<double> w3 = w[3];
            lastRows[column] = row;

            // Subtract W(row, j) · L(column, j)ᵀ for each j in which both rows have a tile.
            for (int k = starts[column]; k < diagonalIndex; k++)
            {
                if (lastRows[columns[k]] == row)
                {
                    double* tile = tiles + (Area * k);
                    Vector256<double>* known = panel + (Edge * columns[k]);
                    Vector256<double> k0 = known[0];
                    Vector256<double> k1 = known[1];
                    Vector256<double> k2 = known[2];
                    Vector256<double> k3 = known[3];
                    w0 -= Combine(tile, k0, k1, k2, k3);
                    w1 -= Combine(tile + Row1, k0, k1, k2, k3);
                    w2 -= Combine(tile + Row2, k0, k1, k2, k3);
                    w3 -= Combine(tile + Row3, k0, k1, k2, k3);
                }
            }

            double* diagonal = tiles + (Area * diagonalIndex);
            if (column < row)
            {
                SolveTile(w0, w1, w2, w3, diagonal, w, tiles + (Area * t));
            }
            else if (!FactorDiagonalTile(w0, w1, w2, w3, diagonal))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Finishes a tile left of the diagonal, given its four columns and the diagonal tile above it. W goes back to the
    /// panel, and L = W D⁻¹ to <paramref name="tile"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SolveTile(
        Vector256<double> w0,
        Vector256<double> w1,
        Vector256<double> w2,
        Vector256<double> w3,
        double* diagonal,
        Vector256<double>* panel,
        double* tile
    )
    {
        w0 = Flush(w0);
        w1 = Flush(w1 - (diagonal[L10] * w0));
        w2 = Flush(w2 - (diagonal[L20] * w0) - (diagonal[L21] * w1));
        w3 = Flush(w3 - (diagonal[L30] * w0) - (diagonal[L31] * w1) - (diagonal[L32] * w2));
        panel[0] = w0;
        panel[1] = w1;
        panel[2] = w2;
        panel[3] = w3;
        StoreColumn(diagonal[0] * w0, tile);
        StoreColumn(diagonal[1] * w1, tile + 1);
        StoreColumn(diagonal[2] * w2, tile + 2);
        StoreColumn(diagonal[3] * w3, tile + 3);
    }

    /// <summary>The dense L D Lᵀ of a diagonal tile, given its columns. False if a pivot is not positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool FactorDiagonalTile(
        Vector256<double> w0,
        Vector256<double> w1,
        Vector256<double> w2,
        Vector256<double> w3,
        double* tile
    )
    {
        double reciprocal0 = 1 / w0[0];
        Vector256<double> l0 = w0 * reciprocal0;

        w1 -= l0[1] * w0;
        double reciprocal1 = 1 / w1[1];
        Vector256<double> l1 = w1 * reciprocal1;

        w2 = w2 - (l0[2] * w0) - (l1[2] * w1);
        double reciprocal2 = 1 / w2[2];
        double l32 = w2[3] * reciprocal2;

        double reciprocal3 = 1 / (w3[3] - (l0[3] * w0[3]) - (l1[3] * w1[3]) - (l32 * w2[3]));
        Vector256<double> reciprocals = Vector256.Create(reciprocal0, reciprocal1, reciprocal2, reciprocal3);
        reciprocals.Store(tile);
        tile[L10] = l0[1];
        tile[L20] = l0[2];
        tile[L30] = l0[3];
        tile[L21] = l1[2];
        tile[L31] = l1[3];
        tile[L32] = l32;
        return Vector256.GreaterThanAll(reciprocals, Vector256<double>.Zero)
            && Vector256.LessThanAll(reciprocals, Vector256.Create(double.PositiveInfinity));
    }

    /// <summary>x = D⁻¹ L⁻¹ x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SweepForward(double* tiles, int* starts, int* columns, int rows, Vector256<double>* x)
    {
        double* tile = tiles;
        for (int row = 0; row < rows; row++)
        {
            // Each of the four rows sums its products lane by lane, and adds up the lanes only at the end.
            Vector256<double> s0 = default;
            Vector256<double> s1 = default;
            Vector256<double> s2 = default;
            Vector256<double> s3 = default;
            int diagonalIndex = starts[row + 1] - 1;
            for (int t = starts[row]; t < diagonalIndex; t++)
            {
                Vector256<double> known = x[columns[t]];
                s0 = Vector256.MultiplyAddEstimate(Vector256.Load(tile), known, s0);
                s1 = Vector256.MultiplyAddEstimate(Vector256.Load(tile + Row1), known, s1);
                s2 = Vector256.MultiplyAddEstimate(Vector256.Load(tile + Row2), known, s2);
                s3 = Vector256.MultiplyAddEstimate(Vector256.Load(tile + Row3), known, s3);
                tile += Area;
            }

            // The tile is now the diagonal one.
            double* b = (double*)(x + row);
            double y0 = b[0] - SumOfLanes(s0);
            double y1 = b[1] - SumOfLanes(s1) - (tile[L10] * y0);
            double y2 = b[2] - SumOfLanes(s2) - (tile[L20] * y0) - (tile[L21] * y1);
            double y3 = b[3] - SumOfLanes(s3) - (tile[L30] * y0) - (tile[L31] * y1) - (tile[L32] * y2);
            x[row] = Flush(Vector256.Create(y0, y1, y2, y3));
            tile += Area;
        }

        for (int row = 0; row < rows; row++)
        {
            x[row] *= Vector256.Load(tiles + (Area * (starts[row + 1] - 1)));
        }
    }

    /// <summary>x = L⁻ᵀ x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SweepBackward(double* tiles, int* starts, int* columns, int rows, Vector256<double>* x)
    {
        for (int row = rows - 1; row >= 0; row--)
        {
            int diagonalIndex = starts[row + 1] - 1;
            double* tile = tiles + (Area * diagonalIndex);
            double* y = (double*)(x + row);
            double y3 = y[3];
            double y2 = y[2] - (tile[L32] * y3);
            double y1 = y[1] - (tile[L31] * y3) - (tile[L21] * y2);
            double y0 = y[0] - (tile[L30] * y3) - (tile[L20] * y2) - (tile[L10] * y1);
            x[row] = Flush(Vector256.Create(y0, y1, y2, y3));

            // A row of L is a column of Lᵀ, so these four values now go out of all the earlier equations.
            Vector256<double> x0 = Vector256.Create(y[0]);
            Vector256<double> x1 = Vector256.Create(y[1]);
            Vector256<double> x2 = Vector256.Create(y[2]);
            Vector256<double> x3 = Vector256.Create(y[3]);
            int first = starts[row];
            for (int t = diagonalIndex - 1; t >= first; t--)
            {
                tile -= Area;
                Vector256<double> upperRows = Vector256.Load(tile + Row1) * x1;
                upperRows = Vector256.MultiplyAddEstimate(Vector256.Load(tile), x0, upperRows);
                Vector256<double> lowerRows = Vector256.Load(tile + Row3) * x3;
                lowerRows = Vector256.MultiplyAddEstimate(Vector256.Load(tile + Row2), x2, lowerRows);
                x[columns[t]] -= upperRows + lowerRows;
            }
        }
    }

    /// <summary>Σ weights[j] · vⱼ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Combine(
        double* weights,
        Vector256<double> v0,
        Vector256<double> v1,
        Vector256<double> v2,
        Vector256<double> v3
    )
    {
        Vector256<double> sum = weights[0] * v0;
        sum = Vector256.MultiplyAddEstimate(Vector256.Create(weights[1]), v1, sum);
        sum = Vector256.MultiplyAddEstimate(Vector256.Create(weights[2]), v2, sum);
        return Vector256.MultiplyAddEstimate(Vector256.Create(weights[3]), v3, sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreColumn(Vector256<double> column, double* top)
    {
        top[0] = column[0];
        top[Row1] = column[1];
        top[Row2] = column[2];
        top[Row3] = column[3];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ClearTile(Vector256<double>* panel)
    {
        panel[0] = default;
        panel[1] = default;
        panel[2] = default;
        panel[3] = default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SumOfLanes(Vector256<double> value) => Vector128.Sum(value.GetLower() + value.GetUpper());

    private static double* Aligned(double* storage) =>
        (double*)(((nuint)storage + (VectorBytes - 1)) & ~(nuint)(VectorBytes - 1));
}
