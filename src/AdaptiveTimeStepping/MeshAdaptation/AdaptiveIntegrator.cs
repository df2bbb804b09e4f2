using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// What the methods that adapt the mesh have in common. Their state is the value at every node of the mesh in use, and
/// events and doses reach it by position. A method adds how it resolves data at a restart, and how it takes a step.
/// </summary>
internal abstract class AdaptiveIntegrator : Integrator
{
    // Joining cells once moves the solution by its surplus, and joining them again by four times that.
    private const double NoisePerSurplus = 4;

    private readonly AdaptiveRun _run;
    private readonly NodeForecast _forecast;
    private readonly Mesh1D _grid;
    private readonly double _pointTolerance;
    private Segment _segment;
    private double[] _nodes = [];
    private double[] _state = [];
    private double[] _interpolated = [];
    private Mesh1D? _mesh;
    private MeshStep? _lastStep;

    // The data that have been resolved for the coming restart, as long as the state is still their projection.
    private StartData? _resolved;

    protected AdaptiveIntegrator(AdaptiveRun run, NodeForecast forecast)
    {
        _run = run;
        _forecast = forecast;
        _grid = Mesh1D.For(run.Problem.Equation);
        _segment = run.Timeline.From(run.Timeline.Start);

        // The error that the tolerance allows at a typical point.
        _pointTolerance = Tolerance / Math.Sqrt(_grid.Volumes.Sum());
    }

    public sealed override double[] State => _state;

    public sealed override double[] Nodes => _nodes;

    public sealed override double MeshNoise =>
        Math.Min(_pointTolerance, NoisePerSurplus * MeshValues.LargestSurplus(_nodes, _state));

    public sealed override Segment Segment => _segment;

    public sealed override InnerProduct InnerProduct { get; } = new();

    protected AdaptiveProblem Problem => _run.Problem;

    protected double Tolerance => Problem.Tolerance;

    protected int NodeLimit => Problem.Options.NodeLimit;

    protected WorkCounters Work => _run.Work;

    private MeshStep LastStep => _lastStep ?? throw new InvalidOperationException("No step has been taken.");

    /// <summary>Finds the first mesh, and projects the initial data on it.</summary>
    public void Begin()
    {
        _resolved = Problem.Initial;
        Show(ResolveInitial(_resolved));
    }

    public sealed override void RequireFits(Dose dose)
    {
        if (dose.Size is not null && dose.Profile is null)
        {
            throw Unfit("a dose that is a vector", "Diffusion1D.Dose", nameof(AdaptiveOptions.Doses));
        }
    }

    public sealed override void RequireFits(SolverEvent watched)
    {
        const string Name = nameof(AdaptiveOptions.Events);
        if (watched.Crossing is { } crossing)
        {
            RequireInside(crossing.X, Name);
        }
        else if (watched.StateSize is not null)
        {
            throw Unfit("an event of another kind of equation", "Diffusion1D.Crossing", Name);
        }
    }

    public sealed override void Give(Dose dose, Segment segment)
    {
        if (dose.Profile is { } profile)
        {
            StartData amount = StartData.From(profile, "The amount of a dose");
            ResolveAt(segment, PresentData().Plus(amount));
        }
        else
        {
            dose.Apply(_state);
            _resolved = null;
        }
    }

    public sealed override double ConditionOf(SolverEvent watched, double time, ReadOnlySpan<double> state)
    {
        if (watched.Crossing is not { } crossing)
        {
            return watched.Condition(time, state);
        }

        _mesh ??= AdaptiveTrajectory.MeshOf(Problem.Equation, _nodes);
        (int cell, double x) = _mesh.Locate(crossing.X, Side.Right);
        return MeshValues.ValueIn(cell, x, _nodes, state) - crossing.Level;
    }

    public sealed override void Restart(Segment segment)
    {
        if (_resolved is null)
        {
            ResolveAt(segment, PresentData());
        }

        _resolved = null;
    }

    public sealed override bool TryStep(in TimeStep step)
    {
        _forecast.CountAttempt(_state.Length);
        if (Attempt(step) is not { } accepted)
        {
            return false;
        }

        _lastStep = accepted;
        Show(accepted.End);
        return true;
    }

    public sealed override ReadOnlySpan<double> StateAt(double fraction)
    {
        if (fraction == 1)
        {
            return _state;
        }

        if (_interpolated.Length != _state.Length)
        {
            _interpolated = new double[_state.Length];
        }

        LastStep.Interpolant.Evaluate(fraction, 0, _interpolated);
        return _interpolated;
    }

    public sealed override void AddSamplePoints(List<double> fractions) => fractions.AddRange(0, 0.5, 1);

    public sealed override void Keep(ReadOnlySpan<double> fractions, StateKeeper keeper, List<double[]> kept)
    {
        foreach (double fraction in fractions)
        {
            kept.Add(keeper.Keep(StateAt(fraction)));
        }
    }

    public sealed override SavedStep Save(ReadOnlySpan<double[]> recent, StateKeeper keeper) => LastStep.Interpolant;

    public override void Complete(in TakenStep step)
    {
        if (step.IsCut)
        {
            StateAt(step.Reached).CopyTo(_state);
        }

        _run.Steps.Add(
            new AdaptiveStep
            {
                Time = step.EndTime,
                StepSize = step.Reached * step.Step.Size,
                Order = step.Step.Order,
                NodeCount = _nodes.Length,
                SpaceError = LastStep.SpaceError,
                TimeError = LastStep.TimeError,
            }
        );
    }

    /// <summary>Finds the first mesh of the run. Otherwise it is like <see cref="Resolve"/>.</summary>
    protected abstract MeshValues ResolveInitial(StartData data);

    /// <summary>
    /// Starts afresh at the origin of the <see cref="Segment"/>. Refines the mesh until it holds the data, with the
    /// boundary values of that time, and returns their projection.
    /// </summary>
    protected abstract MeshValues Resolve(StartData data);

    /// <summary>Attempts a step, on whatever mesh that takes. Returns null to reject it.</summary>
    protected abstract MeshStep? Attempt(in TimeStep step);

    /// <summary>For refinement that takes long.</summary>
    protected void ThrowIfCancelled() => _run.Options.CancellationToken.ThrowIfCancellationRequested();

    private static ArgumentException Unfit(string what, string remedy, string name) =>
        new($"{name} has {what}, which has no meaning on a mesh that changes. Use {remedy}.", name);

    private void RequireInside(double x, string name)
    {
        if (!_grid.Contains(x))
        {
            string grid = Invariant($"from {_grid.Nodes[0]} to {_grid.Nodes[^1]}");
            throw new ArgumentException(Invariant($"{name} has a crossing at x = {x}, but the grid is {grid}."), name);
        }
    }

    private StartData PresentData()
    {
        if (VectorMath.IndexOfNonFinite(_state) >= 0)
        {
            throw StateNotFinite();
        }

        return _resolved ?? StartData.From(new MeshValues(_nodes, [.. _state]));
    }

    private void ResolveAt(Segment segment, StartData data)
    {
        _segment = segment;
        _resolved = data;
        Show(Resolve(data));
    }

    /// <summary>Makes nodal values the state. It is a copy, since the loop may change it.</summary>
    private void Show(MeshValues values)
    {
        if (values.Nodes != _nodes)
        {
            _nodes = values.Nodes;
            _mesh = null;
        }

        _state = [.. values.Values];
    }

    /// <summary>A step that a method has accepted.</summary>
    /// <param name="End">Its mesh, and the values at its end.</param>
    /// <param name="Interpolant">The values on that mesh within it.</param>
    /// <param name="SpaceError">The estimate of the error that is due to the mesh.</param>
    /// <param name="TimeError">The estimate of the error that is due to the step size.</param>
    protected sealed record MeshStep(MeshValues End, SavedStep Interpolant, double SpaceError, double TimeError);
}
