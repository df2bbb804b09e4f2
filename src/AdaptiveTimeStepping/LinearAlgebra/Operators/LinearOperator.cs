namespace AdaptiveTimeStepping;

/// <summary>A real square matrix, known at least by its action on a vector. It must be safe to apply from several threads.</summary>
public abstract class LinearOperator
{
    /// <summary>Sets the number of rows that this process holds.</summary>
    protected LinearOperator(int size) => Size = Require.AtLeast(size, 0);

    /// <summary>The number of rows and columns.</summary>
    public int Size { get; }

    /// <summary>Whether the matrix is known to equal its transpose.</summary>
    public virtual bool IsSymmetric => false;

    /// <summary>Whether <see cref="WriteEntries"/> works.</summary>
    internal virtual bool HasEntries => false;

    /// <summary>The solver to use by default, for a matrix that those of the core cannot handle.</summary>
    internal virtual LinearSolver? PreferredSolver => null;

    /// <summary>Computes the product with <paramref name="x"/>. The two spans must not overlap.</summary>
    public abstract void Apply(ReadOnlySpan<double> x, Span<double> result);

    /// <summary>Whether <paramref name="other"/> is known to hold the same entries, so that a factorisation still serves.</summary>
    internal virtual bool HasSameEntries(LinearOperator other) => false;

    /// <summary>Writes Σⱼ |aᵢⱼ| for each row i, or returns false if the entries are not known.</summary>
    internal virtual bool TryGetAbsoluteRowSums(Span<double> sums) => false;

    /// <summary>Writes the entries. Which are written depends on the structure alone, so some may be zero.</summary>
    internal virtual void WriteEntries(IEntrySink sink) => throw new NotSupportedException();

    private protected void CheckSizes(ReadOnlySpan<double> x, ReadOnlySpan<double> result)
    {
        Require.Size(x.Length, Size, nameof(x));
        Require.Size(result.Length, Size, nameof(result));
    }
}
