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
    public MeshPattern(IndexLists cliques, int size)
    {
        CheckSize(cliques, size);
        _slots = IndexLists.WithLengths(cliques.Count, clique => cliques[clique].Length * cliques[clique].Length);
        Array.Fill(_slots.Items, -1);
        _rowStarts = new int[size + 1];
        _diagonal = new int[size];
        IndexLists cliquesOfRow = cliques.Transposed(size);
        List<int> columns = [];

        // Where each column is in the latest row that has it.
        int[] places = new int[size];
        Array.Fill(places, -1);
        for (int row = 0; row < size; row++)
        {
            AddRow(row, cliques, cliquesOfRow[row], columns, places);
            foreach (int clique in cliquesOfRow[row])
            {
                FillSlots(row, cliques[clique], places, _slots[clique]);
            }
        }

        _columns = [.. columns];
    }

    public (SparseOperator Matrix, SparseArrays Arrays) CreateMatrix(bool isSymmetric)
    {
        var matrix = new SparseOperator(_rowStarts, _columns, new double[_columns.Length], isSymmetric);
        return (matrix, new SparseArrays(new double[matrix.Size], matrix.Entries, _diagonal));
    }

    /// <summary>Adds the dense matrix of a clique, given row by row, to a matrix that was made here.</summary>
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

    private static void FillSlots(int row, ReadOnlySpan<int> unknowns, int[] places, Span<int> slots)
    {
        for (int i = 0; i < unknowns.Length; i++)
        {
            for (int j = 0; unknowns[i] == row && j < unknowns.Length; j++)
            {
                slots[(i * unknowns.Length) + j] = unknowns[j] < 0 ? -1 : places[unknowns[j]];
            }
        }
    }

    private void AddRow(int row, IndexLists cliques, ReadOnlySpan<int> own, List<int> columns, int[] places)
    {
        int start = columns.Count;
        columns.Add(row);
        places[row] = start;
        foreach (int clique in own)
        {
            foreach (int column in cliques[clique])
            {
                if (column >= 0 && places[column] < start)
                {
                    places[column] = start;
                    columns.Add(column);
                }
            }
        }

        CollectionsMarshal.AsSpan(columns)[start..].Sort();
        for (int place = start; place < columns.Count; place++)
        {
            places[columns[place]] = place;
        }

        _diagonal[row] = places[row];
        _rowStarts[row + 1] = columns.Count;
    }
}
