namespace AdaptiveTimeStepping;

/// <summary>
/// The arrays of a matrix on a <see cref="MeshPattern"/>. Its sums are what is still to join the diagonal.
/// </summary>
/// <param name="sums">Room for those.</param>
/// <param name="matrix">The matrix.</param>
/// <param name="diagonal">Where the diagonal entry of each row is stored.</param>
internal sealed class SparseArrays(double[] sums, SparseOperator matrix, int[] diagonal) : MatrixArrays(sums, [], [])
{
    public double[] Entries => matrix.Entries;

    /// <summary>The row and the column of each entry.</summary>
    public (int Row, int Column)[] Positions() =>
        [
            .. Enumerable
                .Range(0, matrix.Size)
                .SelectMany(
                    row => matrix.Columns[matrix.RowStarts[row]..matrix.RowStarts[row + 1]].ToArray(),
                    (row, column) => (row, column)
                ),
        ];

    public override void Add(int row, int column, double value) => matrix.AddEntry(row, column, value);

    public override void Finish()
    {
        for (int row = 0; row < diagonal.Length; row++)
        {
            Entries[diagonal[row]] += Sums[row];
        }

        base.Clear();
    }

    public override void Clear()
    {
        base.Clear();
        Array.Clear(Entries);
    }
}
