namespace AdaptiveTimeStepping;

/// <summary>A real square matrix, known at least by its action on a vector.</summary>
/// <remarks>
/// A subclass needs only <see cref="Apply"/>, and is then solved by iteration. If it also overrides
/// <see cref="HasEntries"/> and <see cref="WriteEntries"/>, it is treated as a <see cref="SparseOperator"/> is.
/// It must not change during a run, and must be safe to use from several threads.
/// </remarks>
public abstract class LinearOperator
{
    /// <summary>Sets the number of rows that this process holds.</summary>
    protected LinearOperator(int size) => Size = Require.AtLeast(size, 0);

    /// <summary>The number of rows and columns.</summary>
    public int Size { get; }

    /// <summary>Whether the matrix is known to equal its transpose.</summary>
    public virtual bool IsSymmetric => false;

    /// <summary>
    /// Whether <see cref="WriteEntries"/> works. Direct solvers, incomplete factors, Gershgorin's bound and assembled
    /// sums all need it. Leave it false if the matrix couples unknowns that different processes hold.
    /// </summary>
    public virtual bool HasEntries => false;

    /// <summary>The solver to use when the options name none, or null to let the library choose.</summary>
    /// <remarks>
    /// The stiffness's choice comes before the mass's. The solver may get this operator as either argument, beside
    /// an operator of another type. If this one is scaled or added to in a <see cref="TimeOperator"/>, the solver gets
    /// the result in its place, which has entries if all its terms have.
    /// </remarks>
    public virtual LinearSolver? PreferredSolver => null;

    /// <summary>Computes the product with <paramref name="x"/>. The two spans must not overlap.</summary>
    public abstract void Apply(ReadOnlySpan<double> x, Span<double> result);

    /// <summary>Writes the entries of the matrix that <see cref="Apply"/> multiplies by. All others are zero.</summary>
    /// <remarks>
    /// Write the same entries in every call, and both triangles of a symmetric matrix. Zeros are allowed: writing an
    /// entry that is zero only at some times keeps the pattern, so that a solver can keep its ordering.
    /// </remarks>
    /// <exception cref="NotSupportedException"><see cref="HasEntries"/> is false.</exception>
    public virtual void WriteEntries(IEntrySink sink) =>
        throw new NotSupportedException(
            $"The entries of a {GetType().Name} are not known: it does not override {nameof(WriteEntries)}."
        );

    /// <summary>Whether <paramref name="other"/> is known to be the same matrix. False is always safe.</summary>
    /// <remarks>
    /// A run compares each new value of a general <see cref="TimeOperator"/> with those that it holds, and keeps its
    /// factorisation if they are the same.
    /// </remarks>
    public virtual bool HasSameEntries(LinearOperator other) => false;

    private protected void CheckSizes(ReadOnlySpan<double> x, ReadOnlySpan<double> result)
    {
        Require.Size(x.Length, Size, nameof(x));
        Require.Size(result.Length, Size, nameof(result));
    }
}
