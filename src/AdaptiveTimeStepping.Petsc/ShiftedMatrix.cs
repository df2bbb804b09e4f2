using static AdaptiveTimeStepping.PetscLibrary;

namespace AdaptiveTimeStepping;

/// <summary>
/// σM + A as one PETSc matrix. An operator that is not PETSc's own couples this rank's unknowns only.
/// </summary>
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
        _world = world;
        Size = mass.Size;

        // Refuses unsuitable matrices before the first step.
        Gather(1, mass, nameof(mass));
        Gather(1, stiffness, nameof(stiffness));
    }

    public nint Handle => _handle;

    public int Size { get; }

    public bool IsSymmetric { get; private set; }

    /// <summary>Sets the matrix to σM + A.</summary>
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
        bool isSymmetricHere = _terms.TrueForAll(term => term.Matrix.IsSymmetric);
        IsSymmetric = _world.InnerProduct.Largest(isSymmetricHere ? 0 : 1) == 0;
        if (_handle != 0)
        {
            Check(Native.MatZeroEntries(_handle));
        }

        // Once the matrix exists, diagonal terms are added in place, which is far cheaper than a sum of matrices.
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

    /// <summary>Adds a term. One that is not PETSc's own is copied into a matrix that is.</summary>
    private void Add(double weight, LinearOperator term)
    {
        if (term is PetscOperator distributed)
        {
            AddDistributed(weight, distributed);
            return;
        }

        SparseOperator rows = _local.Form([1], [term]);
        using var copy = PetscOperator.Create(
            _world,
            rows.RowStarts,
            rows.Columns,
            rows.Values,
            rows.IsSymmetric,
            columnsAreLocal: true
        );
        AddDistributed(weight, copy);
    }

    private void AddDistributed(double weight, PetscOperator term)
    {
        nint source = term.Handle;
        if (_handle == 0)
        {
            Check(Native.MatDuplicate(source, Native.DoNotCopyValues, out _handle));
            _pattern = term;
        }
        else if (term != _pattern)
        {
            _pattern = null;
        }

        int structure = _pattern is null ? Native.UnknownNonzeroPattern : Native.SameNonzeroPattern;
        Check(Native.MatAXPY(_handle, weight, source, structure));
    }

    /// <summary>Lists a matrix among the terms, or each of its own terms if it is an unassembled sum.</summary>
    private void Gather(double weight, LinearOperator matrix, string name)
    {
        Require.Size(matrix.Size, Size, name);
        if (matrix is UnassembledSum sum)
        {
            for (int j = 0; j < sum.Terms.Length; j++)
            {
                Gather(weight * sum.Weights[j], sum.Terms[j], name);
            }
        }
        else if (matrix is PetscOperator || matrix.HasEntries)
        {
            _terms.Add((weight, matrix));
        }
        else
        {
            throw new ArgumentException(
                $"PETSc needs the entries of {name}, but it is a {matrix.GetType().Name}.",
                name
            );
        }
    }
}
