namespace AdaptiveTimeStepping;

/// <summary>
/// The direct solver for any matrices with known entries. It reorders the unknowns once, and keeps that order while the
/// pattern lasts.
/// </summary>
/// <remarks>
/// Symmetric positive definite matrices are factored as L D Lᵀ, and others by banded LU with partial pivoting. Both
/// take the reverse Cuthill–McKee order if that narrows the band; where it stays wide, L D Lᵀ takes a nested dissection
/// if that leaves less fill. Values below 10⁻²⁹⁰ are taken as zero, which keeps decaying tails out of the slow
/// subnormal numbers.
/// </remarks>
public sealed class BandedSolver : LinearSolver
{
    // The workspace that Estimate analysed. Only one run may own it, so the first Create takes it away.
    private BandedFactors? _analysed;

    /// <inheritdoc/>
    public override ShiftedSolver Create(LinearOperator mass, LinearOperator stiffness, InnerProduct innerProduct)
    {
        Require.NotNull(mass);
        DirectSolverChecks.CheckMatrices(mass, stiffness, mass.Size);
        BandedFactors factors = Analyse(mass, stiffness);
        factors.RequireMemory(factors.Cost.Bytes);
        return factors;
    }

    /// <summary>
    /// Orders the unknowns and counts the work, without allocating the factors. Both matrices must have known entries.
    /// </summary>
    internal static BandedCost Estimate(LinearOperator mass, LinearOperator stiffness)
    {
        var factors = new BandedFactors(mass, stiffness);
        return factors.Cost with { Solver = new BandedSolver { _analysed = factors } };
    }

    /// <summary>A workspace that has allocated no factors yet, and may be too large to.</summary>
    internal BandedFactors Analyse(LinearOperator mass, LinearOperator stiffness)
    {
        BandedFactors? factors = Interlocked.Exchange(ref _analysed, null);
        return factors?.Size == mass.Size ? factors : new BandedFactors(mass, stiffness);
    }
}
