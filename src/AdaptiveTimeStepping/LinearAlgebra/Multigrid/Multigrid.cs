namespace AdaptiveTimeStepping;

/// <summary>
/// One V-cycle on a tensor grid, as a preconditioner. Each level drops planes along one axis, interpolates by
/// conductance and keeps a 5- or 7-point matrix, after Ashby and Falgout, "A parallel multigrid preconditioned
/// conjugate gradient algorithm for groundwater flow simulations".
/// </summary>
/// <remarks>
/// This class only chooses the precision; the cycle is in <see cref="GridHierarchy{T}"/>. If it may round, it works in
/// single precision, which saves time and memory, until it meets a matrix that needs more.
/// </remarks>
internal sealed class Multigrid(StencilOperator grid, bool symmetric, bool mayRound) : ShiftedSolver
{
    // The largest entries are scaled to about 1. Single precision must tell the weakest point, and the mean column sum
    // (the leak of the grid as a whole), from the rounding in those.
    private const double SmallestSingleDiagonal = 1e-7;
    private const double SmallestSingleMeanSum = 1e-9;

    // Once prepared, exactly one of the two exists.
    private GridHierarchy<float>? _single = mayRound ? new(grid, symmetric) : null;
    private GridHierarchy<double>? _double;

    public static bool Handles(LinearOperator mass, LinearOperator stiffness) =>
        stiffness is StencilOperator { Size: > 0, Shape.Length: <= 3 } stencil
        && (mass is DiagonalOperator || stencil.IsOnGridOf(mass));

    /// <summary>Whether these levels serve for the matrices, which must have the same grid and symmetry.</summary>
    public bool Fits(LinearOperator mass, LinearOperator stiffness)
    {
        bool hasSameGrid = Handles(mass, stiffness) && grid.IsOnGridOf(stiffness);
        return hasSameGrid && symmetric == (mass.IsSymmetric && stiffness.IsSymmetric);
    }

    /// <returns>False if a diagonal entry on some level is not positive, as when growth outruns the shift.</returns>
    public override bool Prepare(double shift, LinearOperator mass, LinearOperator stiffness)
    {
        var stencil = (StencilOperator)stiffness;
        if (_single is not null)
        {
            if (_single.Prepare(shift, mass, stencil) && IsPreciseEnough(_single))
            {
                return true;
            }

            _single = null;
        }

        _double ??= new(stencil, symmetric);
        return _double.Prepare(shift, mass, stencil);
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

    private bool IsPreciseEnough(GridHierarchy<float> levels)
    {
        // The diagonal of a level with one point is the total of all the column sums.
        bool endsInOnePoint = levels.Coarsest.Shape is [1, 1, 1];
        bool resolvesSums = !endsInOnePoint || levels.Coarsest.LeastDiagonal > SmallestSingleMeanSum * grid.Size;
        return levels.Finest.LeastDiagonal > SmallestSingleDiagonal && resolvesSums;
    }
}
