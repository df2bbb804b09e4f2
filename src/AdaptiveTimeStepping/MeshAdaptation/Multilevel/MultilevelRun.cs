using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>One pass of Bornemann's algorithm over the span: the step is chosen first, and the mesh then serves the step.</summary>
/// <param name="recorder">What keeps the steps.</param>
/// <param name="tolerance">The bound on the global error.</param>
/// <param name="spaceScale">The factor by which earlier passes have tightened the accuracy of the elliptic problems.</param>
/// <param name="timeScale">The same for the steps.</param>
internal sealed class MultilevelRun(AdaptiveRecorder recorder, double tolerance, double spaceScale, double timeScale)
{
    // 1 − ϱ of (1.12), for the coarser level. The finer level, which is kept, has about a quarter of that error.
    private const double SpaceShare = 0.75;
    private const double TimeShare = 1 - SpaceShare;
    private const int MostOrder = 6;

    // The most that a mode's logarithm may grow in a step. A longer step would damp one that is still below the tolerance, and its error with it.
    private const double MostGrowth = 0.53;

    // A pass that is this far beyond the tolerance has told all that the next one needs to know.
    private const double Hopeless = 16;

    private readonly Diffusion1D _equation = recorder.Equation;
    private readonly bool _isLaguerre = LevelSystem.HasConstantMatrices(recorder.Equation);
    private readonly double _span = recorder.Timeline.End - recorder.Start;
    private readonly double _widest = (recorder.Equation.Grid.Points[^1] - recorder.Equation.Grid.Points[0]) / 3;
    private TwoLevelState _state = null!;
    private LevelSystem _fine = null!;
    private LevelSystem _coarse = null!;
    private Segment _segment;
    private double _sourceAllowance;
    private double _growthRate;

    // An error that growth will amplify must be that much smaller now.
    private double _discount = 1;

    /// <summary>The largest estimate of the global error in space, over what it may be.</summary>
    public double SpaceExcess { get; private set; }

    /// <summary>The largest estimate of the global error in time, over what it may be.</summary>
    public double TimeExcess { get; private set; }

    private int NodeLimit => recorder.Options.NodeLimit;

    private double Accuracy => SpaceShare * spaceScale * _discount * tolerance;

    public void Run()
    {
        _segment = recorder.Timeline.From(recorder.Start);
        Begin();
        while (_span > 0 && CrossSegment() && _segment.End < recorder.Timeline.End)
        {
            _segment = recorder.Timeline.From(_segment.End);
            Restart();
        }
    }

    private void Begin()
    {
        TreeMesh mesh = MaterialScan.Coarsest(_equation, recorder.Start, recorder.Timeline.End);
        for (int level = 0; level < 2; level++)
        {
            mesh = mesh.Refine(cell => mesh.Width(cell) > _widest);
        }

        _growthRate =
            _isLaguerre && _span > 0
                ? new LevelSystem(_equation, mesh.Fine.Fine.Fine, _segment, recorder.Work).GrowthRate(_span)
                : 0;
        Discount(0);
        (mesh, double[] fine) = Resolve(mesh, ReadInitial);
        _state = new TwoLevelState(
            mesh,
            fine,
            new LevelProjection(_equation, mesh).Of(mesh.Fine, fine),
            new double[fine.Length]
        );
        _sourceAllowance = SourceScan.Allowance(_fine, Accuracy, _span);
        recorder.Begin(mesh.Fine.Nodes, fine);
    }

    private void Discount(double elapsed) =>
        _discount = Math.Exp(-Math.Min(_growthRate * (recorder.Timeline.End - _segment.Origin - elapsed), 300));

    private double ReadInitial(double x)
    {
        double value = _equation.Initial(x);
        return double.IsFinite(value)
            ? value
            : throw new StepFailureException(FailureCause.InvalidData, Invariant($"Initial is {value} at x = {x}."))
            {
                ParameterName = nameof(_equation.Initial),
            };
    }

    // A boundary value that has jumped makes rough data of the state.
    private void Restart()
    {
        TwoLevelState old = _state;
        (TreeMesh mesh, double[] fine) = Resolve(old.Mesh, x => old.Mesh.Fine.ValueAt(old.Fine, x));
        _state = Move(mesh, fine);
    }

    /// <summary>Refines until the projection of a function, with the boundary values at the origin of the segment, is accurate.</summary>
    private (TreeMesh Mesh, double[] Values) Resolve(TreeMesh mesh, Func<double, double> function)
    {
        double[] ends = new LevelSystem(_equation, mesh, _segment, recorder.Work).Load(0);
        while (true)
        {
            recorder.Options.CancellationToken.ThrowIfCancellationRequested();
            (double[] values, double[] errors) = new LevelProjection(_equation, mesh.Fine).Of(function, ends);
            HierarchicalEstimate estimate = new HierarchicalEstimate(mesh).Cover(values);
            for (int cell = 0; cell < mesh.Cells; cell++)
            {
                // Twice the error that is measured on the finer level, for what the quadrature misses of a jump.
                estimate.Raise(
                    cell,
                    mesh.Width(cell) > 0 ? 4 * (errors[mesh.FineIndex[cell]] + errors[mesh.FineIndex[cell] + 1]) : 0
                );
            }

            if (estimate.Total <= Accuracy)
            {
                UseMesh(mesh);
                return (mesh, values);
            }

            mesh = estimate.Refine(Accuracy, tolerance, NodeLimit);
        }
    }

    private void UseMesh(TreeMesh mesh)
    {
        if (mesh.Fine.Nodes.Length > NodeLimit)
        {
            throw new NodeLimitFailure(
                tolerance,
                NodeLimit,
                tolerance * Math.Pow(2.0 * mesh.Fine.Nodes.Length / NodeLimit, 2)
            );
        }

        (_coarse, _fine) = (
            new LevelSystem(_equation, mesh, _segment, recorder.Work),
            new LevelSystem(_equation, mesh.Fine, _segment, recorder.Work)
        );
    }

    private TwoLevelState Move(TreeMesh mesh, double[]? fine = null)
    {
        if (mesh == _state.Mesh && fine is null)
        {
            return _state;
        }

        var projection = new LevelProjection(_equation, mesh.Fine);
        return new TwoLevelState(
            mesh,
            fine ?? projection.Of(_state.Mesh.Fine, _state.Fine),
            new LevelProjection(_equation, mesh).Of(_state.Mesh, _state.Coarse, fine),
            projection.Of(_state.Mesh.Fine, _state.TimeError)
        );
    }

    private bool CrossSegment()
    {
        // Data that change are read several times in every 1/32 of the span, however still the solution is.
        double longest = Math.Min(recorder.Options.MaxStep, _isLaguerre && !_fine.LoadVaries ? _span : _span / 32);
        double elapsed = 0,
            size = _segment.Length / 1000;
        int order = _isLaguerre ? 3 : AlexanderLevelStep.Order,
            rejections = 0;
        TreeMesh mesh = _state.Mesh;
        while (elapsed < _segment.Length)
        {
            double rest = _segment.Length - elapsed;
            size = Math.Min(size, longest);
            while (_fine.GrowsFasterThan(MostGrowth / size, elapsed))
            {
                size /= 2;
            }

            size = size >= rest ? rest : Math.Min(size, rest / 2);
            var step = new TimeStep(elapsed, size == rest ? _segment.Length : elapsed + size, size, order);
            recorder.Attempt(step);
            Discount(step.End);
            (TreeMesh? next, double[] errors) = Attempt(step, mesh);
            (int best, double factor) = LeastWorkRule.Choose(errors, 0.5);
            if (next is null)
            {
                recorder.Reject(_segment, step);

                // After rough data the error falls far more slowly with the step than its order says.
                size *= Math.Min(factor, ++rejections > 1 ? 0.2 : 0.7);
                continue;
            }

            if (Math.Max(SpaceExcess, TimeExcess) > Hopeless)
            {
                return false;
            }

            (mesh, elapsed, size) = (
                next,
                step.End,
                size * Math.Clamp(factor, 0.2, rejections > 0 ? 1 : LeastWorkRule.MostFactor)
            );
            (order, rejections) = (_isLaguerre ? Math.Min(best + 2, MostOrder) : order, 0);
        }

        return true;
    }

    /// <summary>Tries a step. Returns the mesh for the next one, or null if it is too long, and the error of each order over what it may be.</summary>
    private (TreeMesh? Next, double[] Errors) Attempt(TimeStep step, TreeMesh mesh)
    {
        // A step may use part of what is left of the budget, and always its share of the span.
        double budget = TimeShare * timeScale * _discount * tolerance,
            left = budget - (timeScale * _state.Mesh.Fine.Norm(_state.TimeError));
        double allowed = Math.Max(left / 3, budget * Math.Max(step.Size / _span, 1e-3));
        mesh = SourceScan.Resolve(_equation.Source, mesh, _segment.DataTime(step.End), _sourceAllowance, NodeLimit);
        mesh = _fine.LoadVaries
            ? SourceScan.Resolve(_equation.Source, mesh, _segment.DataTime(step.At(0.4)), _sourceAllowance, NodeLimit)
            : mesh;
        while (true)
        {
            if (mesh != _coarse.Mesh)
            {
                UseMesh(mesh);
            }

            TwoLevelState state = Move(mesh);
            LevelStep taken = Take(_fine, step, state.Fine);
            double[] errors = Array.ConvertAll(taken.Errors(_fine), error =>
                Math.Max(error.Lasting / allowed, error.Passing / (TimeShare * tolerance))
            );
            if (!(errors[^1] <= 1))
            {
                return (null, errors);
            }

            HierarchicalEstimate estimate = new HierarchicalEstimate(mesh)
                .Cover(taken.Next)
                .Cover(taken.At(0.4))
                .CoverLayers(state.Fine, taken.Next, _fine.Matrices(step.End), step.Size);
            double spaceError = estimate.Total;
            estimate.WeighByCapacity(_fine.Matrices(step.End).Mass);
            foreach ((double weight, double[] correction) in taken.Corrections(_fine))
            {
                estimate.CoverCorrection(weight, correction, budget / 3, Accuracy);
            }

            if (estimate.Total <= Accuracy)
            {
                Accept(step, state, taken, spaceError);
                return (estimate.Balance(taken.Next, Accuracy, _widest, 3 * mesh.Fine.Cells < NodeLimit), errors);
            }

            recorder.Options.CancellationToken.ThrowIfCancellationRequested();
            mesh = estimate.Refine(Accuracy, tolerance, NodeLimit);
        }
    }

    private LevelStep Take(LevelSystem system, TimeStep step, double[] state)
    {
        state = system.Consistent(step.Start, state);
        return _isLaguerre ? new LaguerreLevelStep(system, step, state) : new AlexanderLevelStep(system, step, state);
    }

    private void Accept(TimeStep step, TwoLevelState from, LevelStep taken, double localSpaceError)
    {
        TreeMesh mesh = from.Mesh;
        _state = new TwoLevelState(
            mesh,
            taken.Next,
            Take(_coarse, step, from.Coarse).Next,
            taken.Carry(_fine, from.TimeError)
        );

        // Richardson's divisor is 3 for smooth solutions; 2 leaves room for rough ones.
        double spaceError = Math.Max(mesh.Distance(_state.Coarse, _state.Fine), localSpaceError) / 2,
            timeError = mesh.Fine.Norm(_state.TimeError);
        SpaceExcess = Math.Max(SpaceExcess, spaceError / (0.5 * tolerance));
        TimeExcess = Math.Max(TimeExcess, timeError / (0.5 * tolerance));
        recorder.Accept(_segment, step, mesh.Fine.Nodes, taken.Keep(), spaceError, timeError);
    }
}
