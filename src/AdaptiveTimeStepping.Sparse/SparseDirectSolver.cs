namespace AdaptiveTimeStepping;

/// <summary>
/// A direct solver for any matrices with known entries, on CSparse.NET: Cholesky for symmetric positive definite ones,
/// and LU with threshold pivoting otherwise. The minimum-degree ordering is found once and kept while the pattern
/// lasts.
/// </summary>
/// <remarks>CSparse.NET allocates new factors in each factorisation. Solves allocate nothing.</remarks>
public sealed class SparseDirectSolver : LinearSolver
{
    /// <inheritdoc/>
    public override ShiftedSolver Create(LinearOperator mass, LinearOperator stiffness, InnerProduct innerProduct)
    {
        ArgumentNullException.ThrowIfNull(mass);
        var factors = new SparseFactors(mass.Size);
        factors.Check(mass);
        factors.Check(stiffness);
        return factors;
    }
}
