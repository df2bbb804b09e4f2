namespace AdaptiveTimeStepping;

/// <summary>Section 2 of Eriksson, Johnson and Lennblad: the mesh size from (2.6a), checked by (2.4) after each step.</summary>
internal sealed class UniformMeshRun : IDisposable
{
    // Shares of the tolerance. (2.6a) aims at a half; the check allows a little more, so that the mesh does not change back and forth.
    private const double Aim = 0.5;
    private const double Allowed = 0.6;

    // The error of projecting the data is measured, not estimated, and is at its largest before any step has added to it.
    private const double DataShare = 0.8;

    // Second differences say nothing on fewer cells.
    private const int LeastCells = 4;
    private const int MostFailedSolves = 10;

    private readonly AdaptiveRecorder _recorder;
    private readonly Diffusion1D _equation;
    private readonly double _tolerance;
    private readonly int _coarsest;
    private readonly int _finest;
    private UniformStepper _stepper = null!;
    private Segment _segment;

    // The mesh and values that the segment before ended with; null in the first.
    private (double[] Nodes, double[] Values)? _inherited;

    public UniformMeshRun(AdaptiveRecorder recorder, double tolerance)
    {
        (_recorder, _tolerance) = (recorder, tolerance);
        Diffusion1D given = recorder.Equation;
        _equation = given with
        {
            Initial = _ => 0,
            Discretization =
                given.Discretization == Discretization.FiniteVolumes
                    ? Discretization.FiniteElements
                    : given.Discretization,
        };
        while (((long)given.Grid.Cells << (_finest + 1)) + 1 + given.Contacts.Count <= recorder.Options.NodeLimit)
        {
            _coarsest += given.Grid.Cells << _finest < LeastCells ? 1 : 0;
            _finest++;
        }
    }

    public void Solve()
    {
        for (int level = _coarsest; ; level = _stepper.Mesh.Level)
        {
            _segment = _recorder.Timeline.From(_recorder.End);
            StartSegment(level);
            FinishSegment();
            if (_segment.End == _recorder.Timeline.End)
            {
                return;
            }

            _inherited = (_stepper.Mesh.Nodes, _stepper.Values);
        }
    }

    public void Dispose() => _stepper?.Dispose();

    /// <summary>Finds the first mesh from a level on that holds the data, with the boundary values of the new segment.</summary>
    private void StartSegment(int level)
    {
        for (; ; level++)
        {
            _recorder.Options.CancellationToken.ThrowIfCancellationRequested();
            var mesh = new UniformMesh(_equation, level);
            var projection = new Projection1D(mesh.Unknowns, _segment.First);
            double[] values = _inherited is var (nodes, old) ? projection.Of(nodes, old) : projection.Of(Initial);
            double distance = _inherited is { } before
                ? projection.Distance(values, before.Nodes, before.Values)
                : projection.Distance(values, Initial);
            double accuracy = Math.Max(distance / DataShare, mesh.Estimate(values, _segment.First) / Aim);
            if (accuracy > _tolerance && level < _finest)
            {
                continue;
            }

            if (accuracy > _tolerance)
            {
                throw new NodeLimitFailure(_tolerance, _recorder.Options.NodeLimit, accuracy);
            }

            Open(mesh, values, 0);
            if (_inherited is null)
            {
                _recorder.Begin(mesh.Nodes, _stepper.Values);
            }

            return;
        }
    }

    private void FinishSegment()
    {
        double largest = _recorder.Options.MaxStep,
            lastEstimate = 0,
            keepUntil = 0;
        for (int failures = 0; _stepper.Elapsed < _segment.Length; )
        {
            TimeStep step = _stepper.Propose(largest);
            _recorder.Attempt(step);
            double[]? values;
            try
            {
                values = _stepper.Attempt();
            }
            catch (StepFailureException failure) when (failure.IsRecoverable && ++failures < MostFailedSolves)
            {
                _recorder.Reject(_segment, step, StepOutcome.SolveFailed);
                largest = step.Size / 4;
                continue;
            }

            if (values is null)
            {
                _recorder.Reject(_segment, step);
                continue;
            }

            double estimate = _stepper.Mesh.Estimate(values, _segment.DataTime(step.End));
            if (estimate > Allowed * _tolerance)
            {
                _recorder.Reject(_segment, step);
                Refine(estimate);
                keepUntil = step.End;
                continue;
            }

            _recorder.Accept(
                _segment,
                step,
                _stepper.Mesh.Nodes,
                _stepper.Accept(step, values),
                estimate,
                _stepper.TimeError
            );
            if (estimate <= lastEstimate && step.End >= keepUntil && step.End + step.Size < _segment.Length)
            {
                Coarsen(estimate);
            }

            (largest, lastEstimate, failures) = (_recorder.Options.MaxStep, estimate, 0);
        }
    }

    // (2.6a), rounded to a level: halving h divides the estimate by four.
    private int LevelFor(double estimate) =>
        (int)
            Math.Clamp(
                _stepper.Mesh.Level + Math.Ceiling(Math.Log2(estimate / (Aim * _tolerance)) / 2),
                _coarsest,
                _finest
            );

    /// <summary>The text's restart: the run begins again from the time reached, on a finer mesh.</summary>
    private void Refine(double estimate)
    {
        if (_stepper.Mesh.Level == _finest)
        {
            throw new NodeLimitFailure(_tolerance, _recorder.Options.NodeLimit, estimate / Aim);
        }

        if (_stepper.Elapsed == 0)
        {
            StartSegment(LevelFor(estimate));
            return;
        }

        var mesh = new UniformMesh(_equation, LevelFor(estimate));
        Open(mesh, Transfer(mesh), _stepper.Elapsed);
    }

    private void Coarsen(double estimate)
    {
        if (LevelFor(estimate) < _stepper.Mesh.Level)
        {
            var mesh = new UniformMesh(_equation, LevelFor(estimate));
            double[] values = Transfer(mesh);
            if (mesh.Estimate(values, _segment.DataTime(_stepper.Elapsed)) <= Aim * _tolerance)
            {
                Open(mesh, values, _stepper.Elapsed);
            }
        }
    }

    private double[] Transfer(UniformMesh mesh) =>
        new Projection1D(mesh.Unknowns, _segment.DataTime(_stepper.Elapsed)).Of(_stepper.Mesh.Nodes, _stepper.Values);

    private void Open(UniformMesh mesh, double[] values, double elapsed)
    {
        var stepper = new UniformStepper(_recorder, mesh, values, _segment, elapsed, _tolerance);
        _stepper?.Dispose();
        _stepper = stepper;
    }

    private double Initial(double x) =>
        new DataRule(nameof(Diffusion1D.Initial)).Check(_recorder.Equation.Initial(x), x, null);
}
