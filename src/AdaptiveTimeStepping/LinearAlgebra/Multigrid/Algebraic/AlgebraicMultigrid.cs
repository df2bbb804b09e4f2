namespace AdaptiveTimeStepping;

/// <summary>
/// One V-cycle of classical algebraic multigrid, as a preconditioner for the matrices that have
/// <see cref="SparseOperator.Nodes"/>. It coarsens by node, so it serves for one field or several, on a grid or a mesh.
/// </summary>
internal sealed class AlgebraicMultigrid(NodeBlocks finest) : ShiftedSolver
{
    // A level with no more nodes is factored.
    private const int MostNodesToFactor = 100;

    private readonly SparseSum _sum = new();
    private readonly List<Level> _levels = [];
    private BandedFactors? _coarsest;

    /// <summary>The blocks of a pair of matrices that it can take, and otherwise null.</summary>
    public static NodeBlocks? BlocksOf(LinearOperator mass, LinearOperator stiffness) =>
        mass.HasEntries ? (stiffness as SparseOperator)?.Nodes : null;

    /// <returns>False if a block or the coarsest level is singular.</returns>
    public override bool Prepare(double shift, LinearOperator mass, LinearOperator stiffness)
    {
        _levels.Clear();
        _coarsest = null;
        (SparseRows matrix, NodeBlocks blocks) = (SparseRows.Of(_sum.Form([shift, 1], [mass, stiffness])), finest);
        SparseRows scalar = finest.AreSingle ? matrix : SharedDiffusion.Of(matrix, finest);
        while (true)
        {
            var level = new Level(matrix, new BlockSmoother(matrix, blocks));
            _levels.Add(level);
            if (!level.Smoother.IsUsable || VectorMath.IndexOfNonFinite(matrix.Values) >= 0)
            {
                return false;
            }

            if (blocks.Count <= MostNodesToFactor)
            {
                return Factor(matrix);
            }

            SparseRows strong = StrongLinks.Of(scalar);
            int[] coarse = CoarseNodes.Choose(strong);
            if (Array.TrueForAll(coarse, number => number < 0))
            {
                return true;
            }

            SparseRows byNode = new Interpolation(scalar, strong, coarse).ByNode();
            NodeBlocks kept = blocks.Selected(node => coarse[node] >= 0);
            SparseRows up = finest.AreSingle ? byNode : Interpolation.ForEachField(byNode, blocks, kept);
            SparseRows down = up.Transposed();
            level.Transfers = (up, down);
            (matrix, blocks) = (down.Times(matrix.Times(up)), kept);
            scalar = finest.AreSingle ? matrix : byNode.Transposed().Times(scalar.Times(byNode));
        }
    }

    public override LinearSolveResult Solve(
        ReadOnlySpan<double> rightHandSide,
        in LinearSolveGoal goal,
        Span<double> solution
    )
    {
        rightHandSide.CopyTo(_levels[0].RightHandSide);
        Cycle(0);
        _levels[0].Solution.CopyTo(solution);
        return LinearSolveResult.Direct;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _coarsest?.Dispose();
        }

        base.Dispose(disposing);
    }

    private bool Factor(SparseRows matrix)
    {
        // This constructor sorts the columns of each row, as the factors need.
        var sorted = new SparseOperator(matrix.Starts, matrix.Columns, matrix.Values);
        var noMass = new DiagonalOperator(sorted.Size);
        _coarsest = new BandedFactors(noMass, sorted);
        return _coarsest.Prepare(0, noMass, sorted);
    }

    private void Cycle(int depth)
    {
        Level level = _levels[depth];
        if (level.Transfers is null && _coarsest is not null)
        {
            _coarsest.Solve(level.RightHandSide, default, level.Solution);
            return;
        }

        Array.Clear(level.Solution);
        level.Smoother.Sweep(level.RightHandSide, level.Solution, isForward: true);
        if (level.Transfers is (SparseRows up, SparseRows down))
        {
            Level next = _levels[depth + 1];
            level.RightHandSide.CopyTo(level.Residual, 0);
            level.Matrix.AddProduct(-1, level.Solution, level.Residual);
            Array.Clear(next.RightHandSide);
            down.AddProduct(1, level.Residual, next.RightHandSide);
            Cycle(depth + 1);
            up.AddProduct(1, next.Solution, level.Solution);
        }

        level.Smoother.Sweep(level.RightHandSide, level.Solution, isForward: false);
    }

    private sealed record Level(SparseRows Matrix, BlockSmoother Smoother)
    {
        /// <summary>The prolongation from the next level and the restriction to it; null on the last.</summary>
        public (SparseRows Up, SparseRows Down)? Transfers { get; set; }

        public double[] RightHandSide { get; } = new double[Matrix.Height];

        public double[] Solution { get; } = new double[Matrix.Height];

        public double[] Residual { get; } = new double[Matrix.Height];
    }
}
