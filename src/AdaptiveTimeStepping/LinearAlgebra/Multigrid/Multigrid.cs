namespace AdaptiveTimeStepping;

/// <summary>
/// One V-cycle on a tensor grid, as a preconditioner. Each level drops planes along one axis, interpolates by conductance and keeps
/// a 5- or 7-point matrix, after Ashby and Falgout, "A parallel multigrid preconditioned conjugate gradient algorithm for groundwater flow simulations".
/// </summary>
internal sealed class Multigrid : ShiftedSolver
{
    // Where the links make up less of the diagonal than this, the smoother needs no coarser grid.
    private const double WeakCoupling = 0.6;

    private readonly StencilOperator _grid;
    private readonly GridLevel _finest;
    private readonly List<Coarsening> _coarsenings = [];
    private int _depth;

    public Multigrid(StencilOperator stiffness, bool symmetric)
    {
        _grid = stiffness;
        GridLevel level = _finest = new GridLevel([.. stiffness.Shape, 1, 1], [.. stiffness.Periodic, false, false], symmetric);
        foreach ((int axis, int[] kept) in CoarseningPlan.For(stiffness))
        {
            _coarsenings.Add(new Coarsening(level, axis, kept));
            level = _coarsenings[^1].Coarse;
        }
    }

    public static bool Handles(LinearOperator mass, LinearOperator stiffness) =>
        stiffness is StencilOperator { Size: > 0, Shape.Length: <= 3 } stencil && (mass is DiagonalOperator || stencil.IsOnGridOf(mass));

    public bool Fits(LinearOperator mass, LinearOperator stiffness) =>
        Handles(mass, stiffness) && _grid.IsOnGridOf(stiffness) && _finest.IsSymmetric == (mass.IsSymmetric && stiffness.IsSymmetric);

    /// <returns>False if a diagonal entry on some level is not positive, as when growth outruns the shift.</returns>
    public override bool Prepare(double shift, LinearOperator mass, LinearOperator stiffness)
    {
        _finest.Assemble(shift, mass, (StencilOperator)stiffness);
        double coupling = _finest.FormDiagonal();
        for (_depth = 0; _depth < _coarsenings.Count && coupling > WeakCoupling && double.IsFinite(coupling); _depth++)
        {
            _coarsenings[_depth].FormCoarseMatrix();
            coupling = _coarsenings[_depth].Coarse.FormDiagonal();
        }

        return double.IsFinite(coupling);
    }

    public override LinearSolveResult Solve(ReadOnlySpan<double> rightHandSide, in LinearSolveGoal goal, Span<double> solution)
    {
        _finest.Import(rightHandSide, _finest.Load);
        Cycle(_finest, 0);
        _finest.Export(solution);
        return LinearSolveResult.Direct;
    }

    private void Cycle(GridLevel level, int index)
    {
        level.SmoothFromZero();
        if (index < _depth)
        {
            Coarsening coarsening = _coarsenings[index];
            level.FormResidual();
            coarsening.Restrict();
            Cycle(coarsening.Coarse, index + 1);
            coarsening.Interpolate();
        }

        level.SmoothBack();
    }
}
