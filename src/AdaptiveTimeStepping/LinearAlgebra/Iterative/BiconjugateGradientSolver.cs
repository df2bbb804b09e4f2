namespace AdaptiveTimeStepping;

/// <summary>
/// Van der Vorst's stabilised biconjugate gradients (BiCGStab), for matrices that need not be symmetric. An iteration
/// takes two products.
/// </summary>
public sealed class BiconjugateGradientSolver : IterativeSolver
{
    /// <inheritdoc/>
    public override ShiftedSolver Create(LinearOperator mass, LinearOperator stiffness, InnerProduct innerProduct) =>
        new KrylovSolver(this, mass, stiffness, innerProduct);
}
