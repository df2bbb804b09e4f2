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

    /// <summary>A <see cref="PetscSolver"/> with the default options.</summary>
    public override LinearSolver PreferredSolver => new PetscSolver(_world);

    /// <inheritdoc/>
    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        CheckSizes(x, result);
        nint matrix = Handle;
        _world.Collective.Agree();
        fixed (
            double* from = x,
                to = result
        )
        {
            using VectorView.Loan input = _input.Lend(from),
                output = _output.Lend(to);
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
            matrix.Fill(
                rowStarts,
                columnsAreLocal ? Array.ConvertAll(columns.ToArray(), column => matrix.FirstRow + column) : columns,
                values
            );
            return matrix;
        }
        catch
        {
            matrix.Dispose();
            throw;
        }
    }

    // Every row gets a diagonal entry, to which a shift can be added in place. PETSc sorts the rows and adds up repeats.
    private void Fill(ReadOnlySpan<int> rowStarts, ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        int[] own = new int[Size],
            others = new int[Size];
        for (int row = 0; row < Size; row++)
        {
            int beside = 0,
                outside = 0;
            foreach (int column in columns[rowStarts[row]..rowStarts[row + 1]])
            {
                bool isOwn = (uint)(column - FirstRow) < Size;
                (beside, outside) = (beside + (isOwn && column != FirstRow + row ? 1 : 0), outside + (isOwn ? 0 : 1));
            }

            (own[row], others[row]) = (Math.Min(beside + 1, Size), Math.Min(outside, GlobalSize - Size));
        }

        _world.Collective.Agree();
        Check(Native.MatCreate(_world.Communicator, out _handle));
        Check(Native.MatSetSizes(_handle, Size, Size, GlobalSize, GlobalSize));
        Check(Native.MatSetType(_handle, "aij"));
        Check(Native.MatXAIJSetPreallocation(_handle, 1, own, others, 0, 0));
        for (int local = 0, row = FirstRow; local < Size; local++, row++)
        {
            Range entries = rowStarts[local]..rowStarts[local + 1];
            Check(
                Native.MatSetValues(
                    _handle,
                    1,
                    row,
                    columns[entries].Length,
                    columns[entries],
                    values[entries],
                    Native.AddValues
                )
            );
            Check(
                columns[entries].Contains(row)
                    ? 0
                    : Native.MatSetValues(_handle, 1, row, 1, [row], [0], Native.AddValues)
            );
        }

        Check(Native.MatAssemblyBegin(_handle, Native.FinalAssembly));
        Check(Native.MatAssemblyEnd(_handle, Native.FinalAssembly));
    }
}
