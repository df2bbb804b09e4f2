using static AdaptiveTimeStepping.PetscLibrary;

namespace AdaptiveTimeStepping;

/// <summary>A sparse matrix whose rows are spread over the ranks. It acts on this rank's part of a vector, and its default solver is a <see cref="PetscSolver"/>.</summary>
public sealed unsafe class PetscOperator : LinearOperator, IDisposable
{
    private readonly PetscWorld _world;
    private readonly VectorView _input;
    private readonly VectorView _output;
    private nint _handle;

    private PetscOperator(PetscWorld world, int size, bool isSymmetric)
        : base(size)
    {
        (_world, IsSymmetric) = (world, isSymmetric);
        (_input, _output) = (new VectorView(world.Communicator, size), new VectorView(world.Communicator, size));
        world.Adopt(this);
    }

    /// <summary>The global number of this rank's first row.</summary>
    public int FirstRow => _input.First;

    /// <summary>The number of rows on all ranks.</summary>
    public int GlobalSize => _input.GlobalSize;

    /// <inheritdoc/>
    public override bool IsSymmetric { get; }

    internal nint Handle => _handle != 0 ? _handle : throw new ObjectDisposedException(nameof(PetscOperator));

    internal override LinearSolver PreferredSolver => new PetscSolver(_world);

    /// <inheritdoc/>
    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        CheckSizes(x, result);
        nint matrix = Handle;
        _world.Collective.Agree();
        fixed (double* from = x, to = result)
        {
            using VectorView.Loan input = _input.Lend(from), output = _output.Lend(to);
            Check(Native.MatMult(matrix, input.Handle, output.Handle));
        }
    }

    /// <summary>Frees the native matrix.</summary>
    public void Dispose()
    {
        if (_world.Release(this))
        {
            Check(Native.MatDestroy(ref _handle));
            _input.Dispose();
            _output.Dispose();
        }
    }

    internal static PetscOperator Create(PetscWorld world, ReadOnlySpan<int> rowStarts, ReadOnlySpan<int> columns, ReadOnlySpan<double> values, bool isSymmetric, bool columnsAreLocal)
    {
        int size = Require.AtLeast(rowStarts.Length, 1, "rowStarts.Length") - 1;
        Require.InRange(world.InnerProduct.Total(size), 0, int.MaxValue, "The number of rows on all ranks");
        var matrix = new PetscOperator(world, size, isSymmetric);
        try
        {
            SparseOperator.CheckArrays(rowStarts, columns, values, matrix.GlobalSize);
            matrix.Fill(rowStarts, columns, values, columnsAreLocal ? matrix.FirstRow : 0);
            return matrix;
        }
        catch
        {
            matrix.Dispose();
            throw;
        }
    }

    // Every row gets a diagonal entry, to which a shift can be added in place.
    private void Fill(ReadOnlySpan<int> rowStarts, ReadOnlySpan<int> columns, ReadOnlySpan<double> values, int offset)
    {
        int[] starts = new int[Size + 1], places = new int[checked(rowStarts[^1] + Size)];
        double[] entries = new double[places.Length];
        for (int row = 0, count = 0; row < Size; starts[++row] = count)
        {
            places[count++] = FirstRow + row;
            for (int k = rowStarts[row]; k < rowStarts[row + 1]; k++)
            {
                (places[count], entries[count++]) = (offset + columns[k], values[k]);
            }
        }

        (starts, places, entries) = SparseOperator.Tidy(starts, places, entries);
        _world.Collective.Agree();
        Check(Native.MatCreate(_world.Communicator, out _handle));
        Check(Native.MatSetSizes(_handle, Size, Size, GlobalSize, GlobalSize));
        Check(Native.MatSetType(_handle, "aij"));

        // PETSc heeds the one that fits the number of ranks.
        Check(Native.MatSeqAIJSetPreallocationCSR(_handle, starts, places, entries));
        Check(Native.MatMPIAIJSetPreallocationCSR(_handle, starts, places, entries));
    }
}
