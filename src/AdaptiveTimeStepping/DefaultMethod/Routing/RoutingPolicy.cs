namespace AdaptiveTimeStepping;

/// <summary>Chooses a linear solver from the structure and size of the matrices.</summary>
internal sealed class RoutingPolicy : ILinearSolverChoice
{
    // A band of half-width w takes about w² operations an unknown to factor. These are the widths at which iterating takes over.
    private const double BandAgainstMultigrid = 24;
    private const double BandAgainstIncompleteFactors = 200;
    private const double BandForMass = 50;
    private const double NegligibleFlops = 1e7;
    private const double MostBytes = 256 << 20;

    public static RoutingPolicy Instance { get; } = new();

    public LinearSolver For(LinearOperator mass, LinearOperator stiffness) =>
        Choose(mass, stiffness, BandAgainstIncompleteFactors);

    /// <summary>For solves with M alone, which is so well conditioned that a few iterations do.</summary>
    public LinearSolver ForMass(LinearOperator identity, LinearOperator mass) => Choose(identity, mass, BandForMass);

    private static LinearSolver Choose(LinearOperator mass, LinearOperator stiffness, double band)
    {
        if ((stiffness.PreferredSolver ?? mass.PreferredSolver) is { } preferred)
        {
            return preferred;
        }

        if (TridiagonalSolver.Handles(mass) && TridiagonalSolver.Handles(stiffness))
        {
            return new TridiagonalSolver();
        }

        bool isDefinite = mass.IsSymmetric && stiffness.IsSymmetric;
        if (Multigrid.Handles(mass, stiffness))
        {
            if (
                stiffness.Size / ((StencilOperator)stiffness).Shape.Max() <= BandAgainstMultigrid
                && BandedSolver.Estimate(mass, stiffness) is { Bytes: <= (long)MostBytes } cost
            )
            {
                return cost.Solver;
            }
        }
        else if (mass.HasEntries && stiffness.HasEntries)
        {
            BandedCost cost = BandedSolver.Estimate(mass, stiffness);
            if (cost.FactorFlops <= Math.Max(NegligibleFlops, band * band * mass.Size) && cost.Bytes <= MostBytes)
            {
                return cost.Solver;
            }

            // Algebraic equations may come with either sign.
            isDefinite &= !ZeroRows.Exist(mass);
        }

        return isDefinite ? new ConjugateGradientSolver() : new BiconjugateGradientSolver();
    }
}
