namespace AdaptiveTimeStepping;

/// <summary>
/// Preconditioned conjugate gradients, for symmetric matrices. A solve fails if σM + A turns out not to be positive
/// definite.
/// </summary>
/// <remarks>
/// Matrix-free operators are taken on trust. A matrix that loses its symmetry during a run is solved by BiCGStab.
/// </remarks>
public sealed class ConjugateGradientSolver : IterativeSolver
{
    /// <inheritdoc/>
    public override ShiftedSolver Create(LinearOperator mass, LinearOperator stiffness, InnerProduct innerProduct)
    {
        RequireSymmetric(mass, nameof(mass));
        RequireSymmetric(stiffness, nameof(stiffness));
        return new KrylovSolver(this, mass, stiffness, innerProduct);
    }

    internal static bool MayBeSymmetric(LinearOperator matrix) => matrix.IsSymmetric || !matrix.HasEntries;

    private static void RequireSymmetric(LinearOperator matrix, string name)
    {
        if (!MayBeSymmetric(Require.NotNull(matrix, name)))
        {
            throw new ArgumentException(
                $"{name} must be symmetric for conjugate gradients, but is not. "
                    + $"Use {nameof(BiconjugateGradientSolver)}.",
                name
            );
        }
    }
}
