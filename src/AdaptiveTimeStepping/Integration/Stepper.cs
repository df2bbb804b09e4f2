namespace AdaptiveTimeStepping;

/// <summary>A run that the caller advances step by step. One thread uses it at a time.</summary>
public class Stepper : IDisposable
{
    private readonly Timeline _timeline;
    private readonly SchemeIntegrator _integrator;
    private readonly TimeLoop _loop;

    /// <summary>Checks the input and sets up a run from <paramref name="start"/> to <paramref name="end"/>.</summary>
    /// <exception cref="ArgumentException">The input is invalid.</exception>
    public Stepper(LinearProblem problem, double start, double end, SolverOptions? options = null)
        : this(problem, start, end, options, trajectory => new Solution(trajectory)) { }

    /// <summary>The same, with <paramref name="wrap"/> to make the caller's own kind of solution.</summary>
    internal Stepper(
        LinearProblem problem,
        double start,
        double end,
        SolverOptions? options,
        Func<ITrajectory, Solution> wrap
    )
    {
        options ??= new SolverOptions();
        InnerProduct processes = Require.NotNull(problem).InnerProduct;
        ProblemRun? run = null;
        try
        {
            options = options with { VariedEquations = SensitivityChoice.For(options) };
            IEnumerable<double> breakpoints = problem.AllBreakpoints.Concat(
                options.VariedEquations.SelectMany(varied => varied.High.Equation.Problem.AllBreakpoints)
            );
            _timeline = new Timeline(start, end, breakpoints, options);
            options.Outputs?.CheckFits(problem.Size, nameof(options.Outputs));
            (Scheme scheme, StepController controller) = MethodChoice.For(options, _timeline);
            var history = new RunHistory(scheme.Name, controller.Name, _timeline, options);
            var recorder = Recorder.For(problem.Size, _timeline, options, history);
            CheckpointKeeper? checkpoints = options.Checkpoint is null ? null : new(problem, _timeline, options);
            SavedRun? saved = checkpoints?.Saved;
            run = options.CreateRun(
                saved is null ? problem : problem.StartingFrom(saved.State),
                _timeline.From(saved?.Time ?? start),
                history.Work
            );
            _integrator = new SchemeIntegrator(run, scheme, controller);
            _integrator.TrackSensitivities(options.VariedEquations, recorder);
            history.Report = _integrator.Report;
            history.Continuation = ContinuationOf(problem, options with { Past = null }, recorder, wrap);
            Solution solution = wrap(recorder);
            checkpoints?.Attach(_integrator, (OutputRecorder)recorder);
            _loop = new TimeLoop(_integrator, _timeline, options, recorder, solution)
            {
                Checkpoints = checkpoints,
                SteadyState = options.StopAtSteadyState ? new SteadyState(_integrator, end) : null,
            };
            // A path that cannot be written shows now.
            checkpoints?.Save();
            processes.Agree();
        }
        catch (Exception exception)
        {
            processes.Announce(exception);
            run?.FreeSolvers();
            if (exception is StepFailureException failure)
            {
                throw new ArgumentException(failure.Message, failure.ParameterName ?? nameof(problem));
            }

            throw;
        }
    }

    /// <summary>The time reached.</summary>
    public double Time => _loop.Time;

    /// <summary>The state at <see cref="Time"/>. The span holds until the next step.</summary>
    public ReadOnlySpan<double> State => _integrator.State;

    /// <summary>Whether the end has been reached, or an event or a steady state has stopped the run.</summary>
    public bool IsFinished => _loop.IsFinished;

    /// <summary>What has been kept so far. It grows as the run goes on.</summary>
    public Solution Solution => _loop.Solution;

    /// <summary>Takes one step, unless the run has finished.</summary>
    /// <returns>Whether a step was taken.</returns>
    /// <exception cref="SolverException">The run failed.</exception>
    /// <exception cref="SolverCanceledException">The run was cancelled.</exception>
    public bool Step() => _loop.StepToward(_timeline.End);

    /// <summary>
    /// Takes steps until exactly <paramref name="time"/>, unless the run ends or stops before. No data beyond it enter
    /// the state.
    /// </summary>
    /// <returns>Whether the run can go on.</returns>
    /// <inheritdoc cref="Step" path="/exception"/>
    public bool AdvanceTo(double time)
    {
        double target = Timeline.Within(Math.Min(time, _timeline.End), Time, _timeline.End, nameof(time));
        while (_loop.StepToward(target)) { }

        return !IsFinished;
    }

    /// <summary>
    /// Starts afresh from the time reached. Call it after changing anything that the problem's functions read.
    /// </summary>
    public void Restart() => _loop.RequestRestart();

    /// <summary>
    /// Replaces the state, and starts afresh from it. The solution at this very time stays the one before the change.
    /// </summary>
    public void SetState(ReadOnlySpan<double> state)
    {
        if (_integrator.Problem.Variations is not [])
        {
            throw new InvalidOperationException("SetState cannot be combined with Sensitivities. Use a dose.");
        }

        Require.Size(state.Length, State.Length, nameof(state));
        Require.FiniteCopy(state).CopyTo(_integrator.State, 0);
        _loop.NoteStateChanged();
    }

    /// <summary>The state at a time within the last step.</summary>
    public void Interpolate(double time, Span<double> result)
    {
        Require.Size(result.Length, State.Length, nameof(result));
        time = Timeline.Within(time, _loop.LastStep?.StartTime ?? Time, Time, nameof(time));
        if (_loop.LastStep is { } step)
        {
            _integrator.Interpolate(step.FractionAt(time), result);
        }
        else
        {
            State.CopyTo(result);
        }
    }

    /// <summary>Frees the linear solvers. The solution stays readable.</summary>
    public void Dispose()
    {
        _loop.Abandon();
        _integrator.Dispose();
        GC.SuppressFinalize(this);
    }

    // Static, so that a solution does not keep the run's workspace alive.
    private static Func<double, SolverOptions?, Solution> ContinuationOf(
        LinearProblem problem,
        SolverOptions options,
        Recorder past,
        Func<ITrajectory, Solution> wrap
    )
    {
        return (end, given) =>
        {
            LinearProblem rest = problem.StartingFrom(past.History.LastState);
            return Solver.RunToEnd(
                settings => new Stepper(rest, past.End, end, settings, wrap),
                options.ToContinue(past, end, given)
            );
        };
    }
}
