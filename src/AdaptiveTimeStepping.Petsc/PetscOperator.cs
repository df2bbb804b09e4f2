using static AdaptiveTimeStepping.PetscLibrary;

namespace AdaptiveTimeStepping;

/// <summary>
/// A sparse matrix whose rows are spread over the ranks. It acts on this rank's part of a vector, and its default
/// solver is a <see cref="PetscSolver"/>.
/// </summary>
public sealed class PetscOperator : LinearOperator, IDisposable
{
    private readonly PetscWorld _world;
    private readonly VectorPair _vectors;
    private nint _handle;

    private PetscOperator(PetscWorld world, int size, bool isSymmetric)
        : base(size)
    {
        _world = world;
        _vectors = new VectorPair(world.Communicator, size);
        IsSymmetric = isSymmetric;
        world.Adopt(this);
    }

    /// <summary>The global number of this rank's first row.</summary>
    public int FirstRow => _vectors.Input.First;

    /// <summary>The number of rows on all ranks.</summary>
    public int GlobalSize => _vectors.Input.GlobalSize;

    /// <inheritdoc/>
    public override bool IsSymmetric { get; }

    /// <summary>A <see cref="PetscSolver"/> with the default options.</summary>
    public override LinearSolver PreferredSolver => new PetscSolver(_world);

    internal nint Handle => _handle != 0 ? _handle : throw new ObjectDisposedException(nameof(PetscOperator));

    /// <inheritdoc/>
    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        CheckSizes(x, result);
        nint matrix = Handle;
        _world.Collective.Agree();
        _vectors.Multiply(matrix, x, result);
    }

    /// <summary>Frees the native matrix.</summary>
    public void Dispose()
    {
        if (_world.Release(this))
        {
            Check(Native.MatDestroy(ref _handle));
            _vectors.Dispose();
        }
    }

    internal static PetscOperator Create(
        PetscWorld world,
        ReadOnlySpan<int> rowStarts,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<double> values,
        bool isSymmetric,
        bool columnsAreLocal
    )
    {
        int size = Require.AtLeast(rowStarts.Length, 1, "rowStarts.Length") - 1;
        Require.InRange(world.InnerProduct.Total(size), 0, int.MaxValue, "The number of rows on all ranks");
        var matrix = new PetscOperator(world, size, isSymmetric);
        try
        {
            CompressedRows.Check(rowStarts, columns, values, matrix.GlobalSize);
            if (columnsAreLocal)
            {
                columns = Array.ConvertAll(columns.ToArray(), column => matrix.FirstRow + column);
            }

            matrix.Fill(rowStarts, columns, values);
            return matrix;
        }
        catch
        {
            matrix.Dispose();
            throw;
        }
    }

    // Every row gets a diagonal entry, to which a shift can be added in place. PETSc sorts the rows and adds up
    // repeats.
    private void Fill(ReadOnlySpan<int> rowStarts, ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        (int[] ownCounts, int[] otherCounts) = CountEntries(rowStarts, columns);
        _world.Collective.Agree();
        Check(Native.MatCreate(_world.Communicator, out _handle));
        Check(Native.MatSetSizes(_handle, Size, Size, GlobalSize, GlobalSize));
        Check(Native.MatSetType(_handle, "aij"));
        Check(Native.MatXAIJSetPreallocation(_handle, 1, ownCounts, otherCounts, 0, 0));
        for (int local = 0; local < Size; local++)
        {
            int row = FirstRow + local;
            Range entries = rowStarts[local]..rowStarts[local + 1];
            AddToRow(row, columns[entries], values[entries]);
            if (!columns[entries].Contains(row))
            {
                AddToRow(row, [row], [0]);
            }
        }

        Check(Native.MatAssemblyBegin(_handle, Native.FinalAssembly));
        Check(Native.MatAssemblyEnd(_handle, Native.FinalAssembly));
    }

    /// <summary>The room that each row needs in this rank's own columns, and in those of the other ranks.</summary>
    private (int[] Own, int[] Others) CountEntries(ReadOnlySpan<int> rowStarts, ReadOnlySpan<int> columns)
    {
        int[] own = new int[Size];
        int[] others = new int[Size];
        for (int row = 0; row < Size; row++)
        {
            int offDiagonal = 0;
            int outside = 0;
            foreach (int column in columns[rowStarts[row]..rowStarts[row + 1]])
            {
                int local = column - FirstRow;
                if (local < 0 || local >= Size)
                {
                    outside++;
                }
                else if (local != row)
                {
                    offDiagonal++;
                }
            }

            // Repeated entries could ask for more room than there are columns.
            own[row] = Math.Min(offDiagonal + 1, Size);
            others[row] = Math.Min(outside, GlobalSize - Size);
        }

        return (own, others);
    }

    private void AddToRow(int row, ReadOnlySpan<int> columns, ReadOnlySpan<double> values) =>
        Check(Native.MatSetValues(_handle, 1, row, columns.Length, columns, values, Native.AddValues));
}
