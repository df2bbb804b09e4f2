namespace AdaptiveTimeStepping;

/// <summary>
/// One V-cycle on a tensor grid, as a preconditioner. Each level drops planes along one axis, interpolates by conductance and keeps
/// a 5- or 7-point matrix, after Ashby and Falgout, "A parallel multigrid preconditioned conjugate gradient algorithm for groundwater flow simulations".
/// </summary>
/// <remarks>If it may round, it works in single precision, which saves time and memory, until it meets a matrix that needs more.</remarks>
internal sealed class Multigrid(StencilOperator grid, bool symmetric, bool mayRound) : ShiftedSolver
{
    // Single precision must tell the weakest point, and the leak of the grid as a whole, from rounding in the strongest.
    private const double LeastDiagonal = 1e-7;
    private const double LeastMeanSum = 1e-9;

    private GridHierarchy<float>? _single = mayRound ? new(grid, symmetric) : null;
    private GridHierarchy<double>? _double;

    public static bool Handles(LinearOperator mass, LinearOperator stiffness) =>
        stiffness is StencilOperator { Size: > 0, Shape.Length: <= 3 } stencil
        && (mass is DiagonalOperator || stencil.IsOnGridOf(mass));

    public bool Fits(LinearOperator mass, LinearOperator stiffness) =>
        Handles(mass, stiffness)
        && grid.IsOnGridOf(stiffness)
        && symmetric == (mass.IsSymmetric && stiffness.IsSymmetric);

    /// <returns>False if a diagonal entry on some level is not positive, as when growth outruns the shift.</returns>
    public override bool Prepare(double shift, LinearOperator mass, LinearOperator stiffness)
    {
        var stencil = (StencilOperator)stiffness;
        if (
            _single is not null
            && _single.Prepare(shift, mass, stencil)
            && _single.Finest.LeastDiagonal > LeastDiagonal
            && (_single.Coarsest.Shape is not [1, 1, 1] || _single.Coarsest.LeastDiagonal > LeastMeanSum * grid.Size)
        )
        {
            return true;
        }

        _single = null;
        return (_double ??= new(stencil, symmetric)).Prepare(shift, mass, stencil);
    }

    public override LinearSolveResult Solve(
        ReadOnlySpan<double> rightHandSide,
        in LinearSolveGoal goal,
        Span<double> solution
    )
    {
        _single?.Apply(rightHandSide, solution);
        _double?.Apply(rightHandSide, solution);
        return LinearSolveResult.Direct;
    }
}
