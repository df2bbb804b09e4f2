using static AdaptiveTimeStepping.PetscLibrary;

namespace AdaptiveTimeStepping;

/// <summary>σM + A as one PETSc matrix. An operator that is not PETSc's own couples this rank's unknowns only.</summary>
internal sealed unsafe class ShiftedMatrix : IDisposable
{
    private readonly PetscWorld _world;
    private readonly List<(double Weight, LinearOperator Matrix)> _terms = [];
    private readonly SparseSum _local = new();
    private nint _handle;

    // The one term whose pattern the sum has, until another is added.
    private PetscOperator? _pattern;

    public ShiftedMatrix(PetscWorld world, LinearOperator mass, LinearOperator stiffness)
    {
        (_world, Size) = (world, mass.Size);
        Gather(1, mass, nameof(mass));
        Gather(1, stiffness, nameof(stiffness));
    }

    public nint Handle => _handle;

    public int Size { get; }

    public bool IsSymmetric { get; private set; }

    /// <param name="shift">σ.</param>
    /// <param name="mass">M.</param>
    /// <param name="stiffness">A.</param>
    /// <param name="view">A vector of the local size.</param>
    /// <param name="diagonal">Room for as many numbers.</param>
    public void Form(
        double shift,
        LinearOperator mass,
        LinearOperator stiffness,
        VectorView view,
        Span<double> diagonal
    )
    {
        _terms.Clear();
        Gather(1, stiffness, nameof(stiffness));
        Gather(shift, mass, nameof(mass));
        IsSymmetric = _world.InnerProduct.Largest(_terms.TrueForAll(term => term.Matrix.IsSymmetric) ? 0 : 1) == 0;
        if (_handle != 0)
        {
            Check(Native.MatZeroEntries(_handle));
        }

        diagonal.Clear();
        foreach ((double weight, LinearOperator term) in _terms)
        {
            if (term is DiagonalOperator entries && _handle != 0)
            {
                VectorMath.AddScaled(weight, entries.Diagonal, diagonal);
            }
            else
            {
                Add(weight, term);
            }
        }

        fixed (double* array = diagonal)
        {
            using VectorView.Loan vector = view.Lend(array);
            Check(Native.MatDiagonalSet(_handle, vector.Handle, Native.AddValues));
        }

        Check(Native.MatSetOption(_handle, Native.OptionSymmetric, IsSymmetric ? 1 : 0));
    }

    public void Dispose() => Check(Native.MatDestroy(ref _handle));

    private void Add(double weight, LinearOperator term)
    {
        SparseOperator? rows = term is PetscOperator ? null : _local.Form([1], [term]);
        using PetscOperator? copy = rows is null
            ? null
            : PetscOperator.Create(
                _world,
                rows.RowStarts,
                rows.Columns,
                rows.Values,
                rows.IsSymmetric,
                columnsAreLocal: true
            );
        nint source = (copy ?? (PetscOperator)term).Handle;
        if (_handle == 0)
        {
            Check(Native.MatDuplicate(source, Native.DoNotCopyValues, out _handle));
            _pattern = term as PetscOperator;
        }

        _pattern = ReferenceEquals(term, _pattern) ? _pattern : null;
        Check(
            Native.MatAXPY(
                _handle,
                weight,
                source,
                _pattern is null ? Native.UnknownNonzeroPattern : Native.SameNonzeroPattern
            )
        );
    }

    private void Gather(double weight, LinearOperator matrix, string name)
    {
        Require.Size(matrix.Size, Size, name);
        if (matrix is UnassembledSum sum)
        {
            for (int j = 0; j < sum.Terms.Length; j++)
            {
                Gather(weight * sum.Weights[j], sum.Terms[j], name);
            }

            return;
        }

        _terms.Add(
            matrix is PetscOperator || matrix.HasEntries
                ? (weight, matrix)
                : throw new ArgumentException(
                    $"PETSc needs the entries of {name}, but it is a {matrix.GetType().Name}.",
                    name
                )
        );
    }
}
