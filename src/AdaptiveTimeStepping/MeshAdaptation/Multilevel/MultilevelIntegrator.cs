namespace AdaptiveTimeStepping;

/// <summary>
/// Bornemann's method, from section 1.2 of "An Adaptive Multilevel Approach to Parabolic Equations II": the step is
/// chosen first, and the mesh then serves the step.
/// </summary>
internal sealed class MultilevelIntegrator : AdaptiveIntegrator
{
    // No cell of the coarser level is wider than one of so many parts of the domain. Two halvings always get there.
    private const double LeastParts = 3;
    private const int HalvingsAtStart = 2;

    // Data that change are read several times in each of so many parts of the span, however still the solution is.
    private const double PartsOfSpan = 32;

    // The most that a mode's logarithm may grow in a step. A longer step would damp one that is still below the
    // tolerance, and its error with it.
    private const double MostGrowth = 0.53;

    // The mesh must hold the source and the solution at this fraction of a step, as well as at its end.
    private const double InnerFraction = 0.4;

    // The error of a projection counts twice, so its square four times, for what the quadrature misses of a jump.
    private const double ProjectionSafety = 4;

    // Richardson's divisor is 3 for smooth solutions; 2 leaves room for rough ones.
    private const double RichardsonDivisor = 2;

    // Cells are halved ahead of the next step only while the limit leaves room for the mesh to grow this many times.
    private const int RoomToGrow = 3;

    private readonly MultilevelBudget _budget;
    private readonly MultilevelStepRule _rule;
    private readonly Diffusion1D _equation;
    private readonly bool _hasConstantMatrices;
    private readonly double _widestCell;
    private double _sourceAllowance;

    // These are set from the first mesh on.
    private TwoLevelState _state = null!;
    private TreeMesh _nextMesh = null!;
    private LevelSystem _fine = null!;
    private LevelSystem _coarse = null!;

    // The last step on both levels, for an event to cut it short.
    private (LevelStep Fine, LevelStep Coarse) _lastStep;

    public MultilevelIntegrator(AdaptiveRun run, NodeForecast forecast, MultilevelBudget budget)
        : base(run, forecast)
    {
        _budget = budget;
        _equation = Problem.Equation;
        _hasConstantMatrices = LevelSystem.HasConstantMatrices(_equation);
        _rule = new MultilevelStepRule(choosesOrder: _hasConstantMatrices);
        _widestCell = (_equation.Grid.Points[^1] - _equation.Grid.Points[0]) / LeastParts;
        Work.GlobalError = 0;
    }

    public override (double Size, int Order) Propose(double elapsed, double remaining, double largest)
    {
        bool dataVary = !_hasConstantMatrices || _fine.LoadVaries;
        double longest = Math.Min(largest, dataVary ? Problem.Span / PartsOfSpan : Problem.Span);
        double size = Math.Min(_rule.Size, longest);
        while (_fine.GrowsFasterThan(MostGrowth / size, elapsed))
        {
            size /= 2;
        }

        // Two equal steps to a stop leave no sliver.
        return (size >= remaining ? remaining : Math.Min(size, remaining / 2), _rule.Order);
    }

    public override void Complete(in TakenStep step)
    {
        base.Complete(step);
        if (step.IsCut)
        {
            _state = _state with { Fine = _lastStep.Fine.At(step.Reached), Coarse = _lastStep.Coarse.At(step.Reached) };
        }
    }

    public override void Dispose() { }

    protected override MeshValues ResolveInitial(StartData data)
    {
        TreeMesh coarsest = CoarsestMesh();
        if (_hasConstantMatrices && Problem.Span > 0)
        {
            // Three levels down, the mesh has the fastest growing mode well enough.
            var system = new LevelSystem(_equation, coarsest.Fine.Fine.Fine, Segment, Work);
            _budget.GrowthRate = system.GrowthRate(Problem.Span);
        }

        DiscountGrowthAfter(0);
        TreeMesh first = data.Nodal is { } inherited ? RefineToMatch(coarsest, inherited) : coarsest;
        (TreeMesh mesh, double[] values) = Project(data, first);
        _sourceAllowance = SourceScan.Allowance(_fine, _budget.MeshAccuracy, Problem.Span);
        return StartFrom(TwoLevelState.Starting(_equation, mesh, values));
    }

    protected override MeshValues Resolve(StartData data)
    {
        (TreeMesh mesh, double[] values) = Project(data, _state.Mesh);
        return StartFrom(_state.On(_equation, mesh).JumpedTo(_equation, values));
    }

    protected override MeshStep? Attempt(in TimeStep step)
    {
        DiscountGrowthAfter(step.End);
        double allowance = _budget.LastingAllowance(step.Size, _state.TimeErrorNorm);
        TreeMesh mesh = RefineForSource(_nextMesh, step);
        while (true)
        {
            if (mesh != _coarse.Mesh)
            {
                UseMesh(mesh);
            }

            TwoLevelState start = _state.On(_equation, mesh);
            LevelStep taken = Take(_fine, step, start.Fine);
            double[] timeErrors = TimeErrors(taken, allowance);
            if (!(timeErrors[^1] <= 1))
            {
                _rule.Reject(step.Size, timeErrors);
                return null;
            }

            (HierarchicalEstimate estimate, double spaceError) = EstimateInSpace(step, start, taken);
            if (estimate.Total <= _budget.MeshAccuracy)
            {
                bool mayRefine = RoomToGrow * mesh.Fine.Cells < NodeLimit;
                _nextMesh = estimate.Balance(taken.Next, _budget.MeshAccuracy, _widestCell, mayRefine);
                _rule.Accept(step.Size, timeErrors);
                return Accept(step, start, taken, spaceError);
            }

            ThrowIfCancelled();
            mesh = estimate.Refine(_budget.MeshAccuracy, Tolerance, NodeLimit);
        }
    }

    /// <summary>Refines a mesh until its next level is everywhere as fine as the one of the given values.</summary>
    private static TreeMesh RefineToMatch(TreeMesh mesh, MeshValues values)
    {
        while (true)
        {
            double[] nodes = mesh.Nodes;
            TreeMesh finer = mesh.Refine(cell => values.NodesBetween(nodes[cell], nodes[cell + 1]) > 1);
            if (finer == mesh)
            {
                return mesh;
            }

            mesh = finer;
        }
    }

    private TreeMesh CoarsestMesh()
    {
        TreeMesh mesh = MaterialScan.Coarsest(_equation, Problem.Start, Problem.End);
        for (int halving = 0; halving < HalvingsAtStart; halving++)
        {
            TreeMesh coarser = mesh;
            mesh = coarser.Refine(cell => coarser.Width(cell) > _widestCell);
        }

        return mesh;
    }

    private void DiscountGrowthAfter(double elapsed) => _budget.DiscountGrowth(Problem.End - Segment.Origin - elapsed);

    private MeshValues StartFrom(TwoLevelState state)
    {
        _state = state;
        _nextMesh = state.Mesh;
        _rule.Restart(Segment.Length);
        return state.Solution;
    }

    /// <summary>
    /// Refines a mesh until the projection of the data on its next level is accurate, and takes it into use. The
    /// projection has the boundary values at the origin of the segment, so one that has jumped makes the data rough.
    /// </summary>
    private (TreeMesh Mesh, double[] Values) Project(StartData data, TreeMesh mesh)
    {
        double[] ends = new LevelSystem(_equation, mesh, Segment, Work).Load(0);
        while (true)
        {
            ThrowIfCancelled();
            (double[] values, double[] squaredErrors) = new LevelProjection(_equation, mesh.Fine).Of(
                data.Function,
                ends
            );
            HierarchicalEstimate estimate = EstimateProjection(mesh, values, squaredErrors);
            if (estimate.Total <= _budget.MeshAccuracy)
            {
                UseMesh(mesh);
                return (mesh, values);
            }

            mesh = estimate.Refine(_budget.MeshAccuracy, Tolerance, NodeLimit);
        }
    }

    private static HierarchicalEstimate EstimateProjection(TreeMesh mesh, double[] values, double[] squaredErrors)
    {
        HierarchicalEstimate estimate = new HierarchicalEstimate(mesh).Cover(values);
        for (int cell = 0; cell < mesh.Cells; cell++)
        {
            if (mesh.Width(cell) > 0)
            {
                int firstHalf = mesh.FineIndex[cell];
                estimate.Raise(cell, ProjectionSafety * (squaredErrors[firstHalf] + squaredErrors[firstHalf + 1]));
            }
        }

        return estimate;
    }

    private void UseMesh(TreeMesh mesh)
    {
        int nodes = mesh.Fine.Nodes.Length;
        if (nodes > NodeLimit)
        {
            // The error goes as the square of the cells' width, and halving may waste up to half of the nodes.
            throw new NodeLimitFailure(Tolerance, NodeLimit, Tolerance * Math.Pow(2.0 * nodes / NodeLimit, 2));
        }

        _coarse = new LevelSystem(_equation, mesh, Segment, Work);
        _fine = new LevelSystem(_equation, mesh.Fine, Segment, Work);
    }

    private TreeMesh RefineForSource(TreeMesh mesh, in TimeStep step)
    {
        mesh = RefineForSourceAt(mesh, step.End);
        return _fine.LoadVaries ? RefineForSourceAt(mesh, step.At(InnerFraction)) : mesh;
    }

    private TreeMesh RefineForSourceAt(TreeMesh mesh, double elapsed) =>
        SourceScan.Resolve(_fine.Source, mesh, Segment.DataTime(elapsed), _sourceAllowance, NodeLimit);

    private LevelStep Take(LevelSystem system, in TimeStep step, double[] state)
    {
        state = system.Consistent(step.Start, state);
        return _hasConstantMatrices
            ? new LaguerreLevelStep(system, step, state)
            : new AlexanderLevelStep(system, step, state);
    }

    /// <summary>The error in time of each order, over what it may be.</summary>
    private double[] TimeErrors(LevelStep taken, double lastingAllowance) =>
        Array.ConvertAll(taken.Errors(_fine), error =>
            Math.Max(error.Lasting / lastingAllowance, error.Passing / _budget.PassingAllowance)
        );

    /// <summary>The estimate that decides on the mesh, and the part of it that is the solution's own error.</summary>
    private (HierarchicalEstimate Estimate, double SpaceError) EstimateInSpace(
        in TimeStep step,
        TwoLevelState start,
        LevelStep taken
    )
    {
        HierarchicalEstimate estimate = new HierarchicalEstimate(start.Mesh)
            .Cover(taken.Next)
            .Cover(taken.At(InnerFraction))
            .CoverLayers(start.Fine, taken.Next, _fine.Matrices(step.End), step.Size);
        double spaceError = estimate.Total;
        estimate.WeighByCapacity(_fine.Matrices(step.End).Mass);
        foreach ((double weight, double[] correction) in taken.Corrections(_fine))
        {
            estimate.CoverCorrection(weight, correction, _budget.LeastTimeError, _budget.MeshAccuracy);
        }

        return (estimate, spaceError);
    }

    /// <summary>Takes the same step on the coarser level, and brings the global errors up to date.</summary>
    private MeshStep Accept(in TimeStep step, TwoLevelState start, LevelStep fine, double localSpaceError)
    {
        LevelStep coarse = Take(_coarse, step, start.Coarse);
        _lastStep = (fine, coarse);
        _state = new TwoLevelState(start.Mesh, fine.Next, coarse.Next, fine.Carry(_fine, start.TimeError));
        double spaceError = Math.Max(_state.LevelGap, localSpaceError) / RichardsonDivisor;
        double timeError = _state.TimeErrorNorm;
        _budget.Report(spaceError, timeError);
        Work.GlobalError = _budget.GlobalError;
        return new MeshStep(_state.Solution, fine.Keep(), spaceError, timeError);
    }
}
