namespace AdaptiveTimeStepping;

/// <summary>
/// What <see cref="BandedSolver"/> would take for a pair of matrices, if symmetric ones with a positive diagonal prove
/// positive definite.
/// </summary>
/// <param name="FactorFlops">The floating-point operations of one Prepare.</param>
/// <param name="SolveFlops">Those of one Solve.</param>
/// <param name="Bytes">The memory of one factorisation.</param>
/// <param name="Solver">A solver that starts from the ordering found for this estimate.</param>
internal readonly record struct BandedCost(double FactorFlops, double SolveFlops, double Bytes, BandedSolver Solver);
