namespace AdaptiveTimeStepping;

/// <summary>
/// The pattern of a Jacobian, with its columns in groups that share no row. One evaluation then gives a whole group.
/// It is immutable.
/// </summary>
internal sealed class ColumnGroups
{
    public ColumnGroups(SparseOperator pattern)
    {
        Pattern = pattern;
        EntriesOf = [.. Enumerable.Range(0, pattern.Size).Select(_ => new List<(int, int)>())];
        for (int row = 0; row < pattern.Size; row++)
        {
            for (int k = pattern.RowStarts[row]; k < pattern.RowStarts[row + 1]; k++)
            {
                EntriesOf[pattern.Columns[k]].Add((row, k));
            }
        }

        int[] groupOf = Assign();
        Groups =
        [
            .. Enumerable.Range(0, pattern.Size).GroupBy(column => groupOf[column]).Select(group => group.ToArray()),
        ];
    }

    public SparseOperator Pattern { get; }

    /// <summary>For each column, the row of each entry and where that is stored.</summary>
    public List<(int Row, int Index)>[] EntriesOf { get; }

    /// <summary>The columns of each group.</summary>
    public int[][] Groups { get; }

    /// <summary>Puts each column in the first group that has none of its rows.</summary>
    private int[] Assign()
    {
        int[] groupOf = new int[Pattern.Size];

        // For each group, one more than the last column that could not join it.
        int[] barred = new int[Pattern.Size + 1];
        for (int column = 0; column < groupOf.Length; column++)
        {
            foreach ((int row, int index) in EntriesOf[column])
            {
                foreach (int earlier in Pattern.Columns[Pattern.RowStarts[row]..index])
                {
                    barred[groupOf[earlier]] = column + 1;
                }
            }

            groupOf[column] = barred.AsSpan().IndexOfAnyExcept(column + 1);
        }

        return groupOf;
    }
}
