namespace AdaptiveTimeStepping;

/// <summary>Preconditioned conjugate gradients, for symmetric matrices. A solve fails if σM + A turns out not to be positive definite.</summary>
/// <remarks>Matrix-free operators are taken on trust. Matrices whose entries show that they are not symmetric are solved by BiCGStab.</remarks>
public sealed class ConjugateGradientSolver : IterativeSolver
{
    /// <inheritdoc/>
    public override ShiftedSolver Create(LinearOperator mass, LinearOperator stiffness, InnerProduct innerProduct) =>
        new KrylovSolver(this, mass, stiffness, innerProduct);
}
