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
    // Rounding in a cycle is relative to each point's own diagonal. Single precision serves while the inverse of the
    // matrix amplifies that by less than this, which an almost insulated grid or conductor passes at long steps.
    private const double LargestSingleAmplification = 1e9;

    // The largest entries are scaled to about 1. With no diagonal below this, no part of the grid is insulated from the
    // rest, and the amplification is that of the grid as a whole.
    private const double SmallestUniformDiagonal = 1e-7;

    // The residuals of weaker points would come near those that single precision takes as zero.
    private const double SmallestSingleDiagonal = 1e-15;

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
        double weakest = levels.Finest.LeastDiagonal;
        if (weakest <= SmallestUniformDiagonal || levels.EndsInFactors)
        {
            return weakest > SmallestSingleDiagonal && levels.MeasureAmplification() < LargestSingleAmplification;
        }

        // This saves the measuring cycle. The diagonal of a level with one point is the total of all the column sums.
        bool endsInOnePoint = levels.Coarsest.Size == 1;
        return !endsInOnePoint || grid.Size / levels.Coarsest.LeastDiagonal < LargestSingleAmplification;
    }
}
