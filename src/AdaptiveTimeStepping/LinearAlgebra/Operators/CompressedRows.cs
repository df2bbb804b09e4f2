using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Checks and builds the three arrays of a matrix in compressed sparse rows.</summary>
internal static class CompressedRows
{
    /// <summary>Refuses arrays that are not compressed sparse rows of finite values.</summary>
    public static void Check(
        ReadOnlySpan<int> rowStarts,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<double> values,
        int columnCount
    )
    {
        Require.InRange(rowStarts[0], 0, 0, "rowStarts[0]");
        int given = Math.Min(columns.Length, values.Length);
        for (int row = 1; row < rowStarts.Length; row++)
        {
            if (rowStarts[row] < rowStarts[row - 1] || rowStarts[row] > given)
            {
                throw new ArgumentException(
                    Invariant($"rowStarts must rise to at most the {columns.Length} columns and {values.Length} ")
                        + Invariant($"values given, but rowStarts[{row}] is {rowStarts[row]}."),
                    nameof(rowStarts)
                );
            }
        }

        int count = rowStarts[^1];
        int bad = count == 0 ? -1 : columns[..count].IndexOfAnyExceptInRange(0, columnCount - 1);
        if (bad >= 0)
        {
            throw new ArgumentException(
                Invariant($"columns must be from 0 to {columnCount - 1}, but columns[{bad}] is {columns[bad]}."),
                nameof(columns)
            );
        }

        Require.AllFinite(values[..count], nameof(values));
    }

    /// <summary>Sorts entries into rows and adds up repeats. It overwrites <paramref name="rowStarts"/>.</summary>
    public static (int[] Columns, double[] Values) FromEntries(
        List<(int Row, int Column, double Value)> entries,
        int[] rowStarts
    )
    {
        Array.Clear(rowStarts);
        foreach ((int row, _, _) in entries)
        {
            rowStarts[row]++;
        }

        for (int row = 1; row < rowStarts.Length; row++)
        {
            rowStarts[row] += rowStarts[row - 1];
        }

        // Each row fills from its end, which leaves its counter at its start.
        int[] columns = new int[entries.Count];
        double[] values = new double[entries.Count];
        for (int k = entries.Count - 1; k >= 0; k--)
        {
            (int row, int column, double value) = entries[k];
            rowStarts[row]--;
            columns[rowStarts[row]] = column;
            values[rowStarts[row]] = value;
        }

        return SortAndMerge(rowStarts, columns, values);
    }

    /// <summary>Sorts each row and adds up repeats, in the arrays given.</summary>
    /// <returns>The columns and the values, cut to their new length.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (int[] Columns, double[] Values) SortAndMerge(int[] rowStarts, int[] columns, double[] values)
    {
        int kept = 0;
        int start = 0;
        for (int row = 0; row < rowStarts.Length - 1; row++)
        {
            int end = rowStarts[row + 1];
            if (!IsSorted(columns, start, end))
            {
                columns.AsSpan(start..end).Sort(values.AsSpan(start..end));
            }

            int firstKept = kept;
            for (int k = start; k < end; k++)
            {
                if (kept > firstKept && columns[kept - 1] == columns[k])
                {
                    values[kept - 1] += values[k];
                }
                else
                {
                    // Adding zero turns −0 into 0.
                    columns[kept] = columns[k];
                    values[kept] = values[k] + 0;
                    kept++;
                }
            }

            rowStarts[row + 1] = kept;
            start = end;
        }

        Array.Resize(ref columns, kept);
        Array.Resize(ref values, kept);
        return (columns, values);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSorted(int[] columns, int start, int end)
    {
        for (int k = start + 1; k < end; k++)
        {
            if (columns[k] < columns[k - 1])
            {
                return false;
            }
        }

        return true;
    }
}
