namespace AdaptiveTimeStepping;

/// <summary>
/// Section 2 of Eriksson, Johnson and Lennblad: the mesh size from (2.6a), checked by (2.4) after each step. The level
/// of a mesh is the number of times that every cell of the equation's grid is halved.
/// </summary>
internal sealed class UniformMeshIntegrator : AdaptiveIntegrator
{
    // Shares of the tolerance. (2.6a) aims at a half; the check allows a little more, so that the mesh does not change
    // back and forth.
    private const double Aim = 0.5;
    private const double Allowed = 0.6;

    // The error of projecting the data is measured, not estimated, and no step has added to it yet.
    private const double DataShare = 0.8;

    // Second differences say nothing on fewer cells.
    private const int LeastCells = 4;

    private readonly AdaptiveRun _run;
    private readonly Diffusion1D _equation;
    private readonly int _coarsest;
    private readonly int _finest;

    // These are set from the first mesh on.
    private UniformMeshSteps _steps = null!;
    private StartData _data = null!;

    // The mesh is coarsened only while the estimate falls, and not before the step that refined it has been passed.
    private double _lastEstimate;
    private double _keepUntil;

    // The level to try before the next step, if the last one found the mesh finer than it need be.
    private int? _coarserLevel;

    public UniformMeshIntegrator(AdaptiveRun run, NodeForecast forecast)
        : base(run, forecast)
    {
        _run = run;
        _equation = WithElements(Problem.Equation);
        while (NodeCount(_finest + 1) <= NodeLimit)
        {
            _finest++;
        }

        while (_coarsest < _finest && _equation.Grid.Cells << _coarsest < LeastCells)
        {
            _coarsest++;
        }
    }

    private int Level => _steps.Mesh.Level;

    public override (double Size, int Order) Propose(double elapsed, double remaining, double largest)
    {
        if (_coarserLevel is { } level)
        {
            _coarserLevel = null;
            TryToCoarsen(level, elapsed);
        }

        return _steps.Propose(remaining, largest);
    }

    public override void Dispose() => _steps?.Dispose();

    protected override MeshValues ResolveInitial(StartData data)
    {
        // A run that continues another starts on the mesh with which that one ended.
        int level = _coarsest;
        while (level < _finest && NodeCount(level) < data.Nodal?.Nodes.Length)
        {
            level++;
        }

        return StartFrom(data, level);
    }

    protected override MeshValues Resolve(StartData data) => StartFrom(data, Level);

    protected override MeshStep? Attempt(in TimeStep step)
    {
        double[] start = _steps.Values;
        if (_steps.TryStep(step.Size) is not { } interpolant)
        {
            return null;
        }

        double estimate = _steps.Mesh.Estimate(_steps.Values, Segment.DataTime(step.End));
        if (estimate > Allowed * Tolerance)
        {
            Refine(estimate, start, step.Start);
            _keepUntil = step.End;
            return null;
        }

        bool isFalling = estimate <= _lastEstimate && step.End >= _keepUntil;
        bool hasStepsLeft = step.End + step.Size < Segment.Length;
        if (isFalling && hasStepsLeft && LevelFor(estimate) < Level)
        {
            _coarserLevel = LevelFor(estimate);
        }

        _lastEstimate = estimate;
        return new MeshStep(new MeshValues(_steps.Mesh.Nodes, _steps.Values), interpolant, estimate, _steps.TimeError);
    }

    /// <summary>The equation on finite elements. Its initial function is projected, and so is not sampled.</summary>
    private static Diffusion1D WithElements(Diffusion1D equation)
    {
        bool hasVolumes = equation.Discretization == Discretization.FiniteVolumes;
        return equation with
        {
            Initial = _ => 0,
            Discretization = hasVolumes ? Discretization.FiniteElements : equation.Discretization,
        };
    }

    private long NodeCount(int level) => ((long)_equation.Grid.Cells << level) + 1 + _equation.Contacts.Count;

    /// <summary>(2.6a), rounded to a level: halving the cells divides the estimate by four.</summary>
    private int LevelFor(double estimate)
    {
        double halvings = Math.Ceiling(Math.Log2(estimate / (Aim * Tolerance)) / 2);
        return (int)Math.Clamp(Level + halvings, _coarsest, _finest);
    }

    private MeshValues StartFrom(StartData data, int level)
    {
        _data = data;
        _lastEstimate = 0;
        _keepUntil = 0;
        _coarserLevel = null;
        ProjectData(level);
        return new MeshValues(_steps.Mesh.Nodes, _steps.Values);
    }

    /// <summary>Moves to the first mesh from a level on that holds the data at the origin of the segment.</summary>
    private void ProjectData(int firstLevel)
    {
        for (int level = firstLevel; ; level++)
        {
            ThrowIfCancelled();
            var mesh = new UniformMesh(_equation, level);
            (double[] values, double distance) = Project(_data, mesh);
            double accuracy = Math.Max(distance / DataShare, mesh.Estimate(values, Segment.First) / Aim);
            if (!(accuracy > Tolerance))
            {
                MoveTo(mesh, values, elapsed: 0);
                return;
            }

            if (level >= _finest)
            {
                throw new NodeLimitFailure(Tolerance, NodeLimit, accuracy);
            }
        }
    }

    private (double[] Values, double Distance) Project(StartData data, UniformMesh mesh)
    {
        var projection = new Projection1D(mesh.Unknowns, Segment.First);
        if (data.Nodal is { } nodal)
        {
            double[] exact = projection.Of(nodal.Nodes, nodal.Values);
            return (exact, projection.Distance(exact, nodal.Nodes, nodal.Values));
        }

        double[] sampled = projection.Of(data.Function);
        return (sampled, projection.Distance(sampled, data.Function));
    }

    /// <summary>The text's restart: the run begins again from the start of the failed step, on a finer mesh.</summary>
    private void Refine(double estimate, double[] values, double elapsed)
    {
        if (Level == _finest)
        {
            throw new NodeLimitFailure(Tolerance, NodeLimit, estimate / Aim);
        }

        if (elapsed == 0)
        {
            ProjectData(LevelFor(estimate));
            return;
        }

        var mesh = new UniformMesh(_equation, LevelFor(estimate));
        MoveTo(mesh, Transfer(values, mesh, elapsed), elapsed);
    }

    private void TryToCoarsen(int level, double elapsed)
    {
        var mesh = new UniformMesh(_equation, level);
        double[] values = Transfer(_steps.Values, mesh, elapsed);
        if (mesh.Estimate(values, Segment.DataTime(elapsed)) <= Aim * Tolerance)
        {
            MoveTo(mesh, values, elapsed);
        }
    }

    /// <summary>Projects values from the mesh in use on another.</summary>
    private double[] Transfer(double[] values, UniformMesh mesh, double elapsed) =>
        new Projection1D(mesh.Unknowns, Segment.DataTime(elapsed)).Of(_steps.Mesh.Nodes, values);

    private void MoveTo(UniformMesh mesh, double[] values, double elapsed)
    {
        var steps = new UniformMeshSteps(_run, mesh, values, Segment, elapsed);
        _steps?.Dispose();
        _steps = steps;
    }
}
