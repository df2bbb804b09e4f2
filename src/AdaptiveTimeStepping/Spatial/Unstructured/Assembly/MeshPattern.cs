using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// The entries that a matrix on a mesh has. A clique is a list of unknowns that are all coupled, such as those of an
/// element. The pattern knows where each entry of a clique's dense matrix goes.
/// </summary>
internal sealed class MeshPattern
{
    private readonly int[] _rowStarts;
    private readonly int[] _columns;
    private readonly int[] _diagonal;

    // For each clique, the place of each entry, row by row; −1 if its row or its column is held.
    private readonly IndexLists _slots;

    /// <param name="cliques">The unknowns of each clique, with −1 for a held node.</param>
    /// <param name="size">The number of unknowns.</param>
    /// <exception cref="ArgumentException">There are too many entries.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public MeshPattern(IndexLists cliques, int size)
    {
        CheckSize(cliques, size);
        _slots = IndexLists.WithLengths(cliques.Count, clique => cliques[clique].Length * cliques[clique].Length);
        Array.Fill(_slots.Items, -1);
        IndexLists cliquesOfRow = cliques.Transposed(size);

        // Rows are met in the order of the cliques, since neighbours then find theirs in the cache.
        int[] order = cliques.InOrderOfAppearance(size);
        IndexLists columns = ListColumns(order, cliques, cliquesOfRow);
        int[] placeInOrder = new int[size];
        for (int place = 0; place < size; place++)
        {
            placeInOrder[order[place]] = place;
        }

        IndexLists rows = columns.Selected(placeInOrder);
        (_rowStarts, _columns) = (rows.Starts, rows.Items);
        _diagonal = new int[size];
        int[] slotOfColumn = new int[size];
        foreach (int row in order)
        {
            for (int slot = _rowStarts[row]; slot < _rowStarts[row + 1]; slot++)
            {
                slotOfColumn[_columns[slot]] = slot;
            }

            _diagonal[row] = slotOfColumn[row];
            foreach (int clique in cliquesOfRow[row])
            {
                FillSlots(row, cliques[clique], slotOfColumn, _slots[clique]);
            }
        }
    }

    public (SparseOperator Matrix, SparseArrays Arrays) CreateMatrix(bool isSymmetric)
    {
        var matrix = new SparseOperator(_rowStarts, _columns, new double[_columns.Length], isSymmetric);
        return (matrix, new SparseArrays(new double[matrix.Size], matrix, _diagonal));
    }

    /// <summary>Adds the dense matrix of a clique, given row by row, to a matrix that was made here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int clique, ReadOnlySpan<double> dense, MatrixArrays matrix)
    {
        double[] entries = ((SparseArrays)matrix).Entries;
        ReadOnlySpan<int> slots = _slots[clique];
        for (int i = 0; i < slots.Length; i++)
        {
            if (slots[i] >= 0)
            {
                entries[slots[i]] += dense[i];
            }
        }
    }

    private static void CheckSize(IndexLists cliques, int size, string name = nameof(MeshDiffusion.Mesh))
    {
        long entries = size;
        for (int clique = 0; clique < cliques.Count; clique++)
        {
            entries += cliques[clique].Length * cliques[clique].Length;
        }

        if (entries > Array.MaxLength)
        {
            throw new ArgumentException(
                Invariant(
                    $"The matrices of the elements may have {Array.MaxLength} entries in all, but have {entries}."
                ),
                name
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillSlots(int row, ReadOnlySpan<int> unknowns, int[] slotOfColumn, Span<int> slots)
    {
        for (int i = 0; i < unknowns.Length; i++)
        {
            for (int j = 0; unknowns[i] == row && j < unknowns.Length; j++)
            {
                slots[(i * unknowns.Length) + j] = unknowns[j] < 0 ? -1 : slotOfColumn[unknowns[j]];
            }
        }
    }

    /// <summary>The sorted columns of the given rows, each with its diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static IndexLists ListColumns(int[] rows, IndexLists cliques, IndexLists cliquesOfRow)
    {
        int[] starts = new int[rows.Length + 1];
        List<int> columns = [];
        int[] latestRowWith = new int[rows.Length];
        Array.Fill(latestRowWith, -1);
        for (int place = 0; place < rows.Length; place++)
        {
            int row = rows[place];
            columns.Add(row);
            latestRowWith[row] = row;
            foreach (int clique in cliquesOfRow[row])
            {
                foreach (int column in cliques[clique])
                {
                    if (column >= 0 && latestRowWith[column] != row)
                    {
                        latestRowWith[column] = row;
                        columns.Add(column);
                    }
                }
            }

            CollectionsMarshal.AsSpan(columns)[starts[place]..].Sort();
            starts[place + 1] = columns.Count;
        }

        return new IndexLists(starts, [.. columns]);
    }
}
