namespace AdaptiveTimeStepping;

/// <summary>A run that the caller advances step by step. One thread uses it at a time.</summary>
public class Stepper : IDisposable
{
    private readonly SolverOptions _options;
    private readonly Timeline _timeline;
    private readonly ProblemRun _problem;
    private readonly StepLoop _loop;
    private readonly Recorder _recorder;
    private TakenStep? _last;
    private double _reported;
    private bool _needsRestart = true;
    private bool _hasEndedEarly;

    /// <summary>Checks the input and sets up a run from <paramref name="start"/> to <paramref name="end"/>.</summary>
    /// <exception cref="ArgumentException">The input is invalid.</exception>
    public Stepper(LinearProblem problem, double start, double end, SolverOptions? options = null)
        : this(problem, start, end, options, trajectory => new Solution(trajectory))
    {
    }

    internal Stepper(LinearProblem problem, double start, double end, SolverOptions? options, Func<ITrajectory, Solution> wrap)
    {
        _options = options ??= new SolverOptions();
        _timeline = new Timeline(start, end, Require.NotNull(problem).AllBreakpoints, options);
        options.Outputs?.CheckFits(problem.Size, nameof(options.Outputs));
        (Scheme scheme, StepController controller) = DefaultMethod.For(options, _timeline);
        var history = new RunHistory(scheme.Name, controller.Name, options.KeepLog || options.OutputTimes is null);
        try
        {
            _problem = new ProblemRun(problem, _timeline.From(start), options.LinearSolver, options.CreateNorm(problem), history.Work)
            {
                CancellationToken = options.CancellationToken,
                ResidualMeter = options.KeepLog ? new ResidualMeter(problem.Size, problem.InnerProduct, history.Work) : null,
            };
            _loop = new StepLoop(_problem, scheme, controller, options, history);
        }
        catch (Exception exception)
        {
            _problem?.Dispose();
            if (exception is StepFailure failure)
            {
                throw new ArgumentException(failure.Message, failure.ParameterName ?? nameof(problem));
            }

            throw;
        }

        var keeper = new StateKeeper(problem.Size, options.Outputs);
        _recorder = _timeline.Outputs is { } outputs ? new OutputRecorder(start, outputs, keeper, history) : new DenseRecorder(start, keeper, history);
        Solution = wrap(_recorder);
        _recorder.Restart(State);
    }

    /// <summary>The time reached.</summary>
    public double Time => _recorder.End;

    /// <summary>The state at <see cref="Time"/>. The span holds until the next step.</summary>
    public ReadOnlySpan<double> State => _loop.State;

    /// <summary>Whether the end has been reached.</summary>
    public bool IsFinished => Time == _timeline.End && _needsRestart;

    /// <summary>What has been kept so far. It grows as the run goes on.</summary>
    public Solution Solution { get; }

    /// <summary>Takes one step, unless the end has been reached.</summary>
    /// <returns>Whether a step was taken.</returns>
    /// <exception cref="SolverException">The run failed.</exception>
    /// <exception cref="SolverCanceledException">The run was cancelled.</exception>
    public bool Step() => StepToward(_timeline.End);

    /// <summary>Takes steps until exactly <paramref name="time"/>. No data beyond it enter the state.</summary>
    /// <inheritdoc cref="Step" path="/exception"/>
    public void AdvanceTo(double time)
    {
        time = Timeline.Within(time, Time, _timeline.End, nameof(time));
        while (StepToward(time))
        {
        }
    }

    /// <summary>The state at a time within the last step.</summary>
    public void Interpolate(double time, Span<double> result)
    {
        Require.Size(result.Length, State.Length, nameof(result));
        time = Timeline.Within(time, _last is { } step ? step.Origin + step.Step.Start : Time, Time, nameof(time));
        if (_last is { } last)
        {
            _loop.Attempts.Interpolate(last.FractionAt(time), _loop.Previous, State, result);
        }
        else
        {
            State.CopyTo(result);
        }
    }

    /// <summary>Frees the linear solvers. The solution stays readable.</summary>
    public void Dispose()
    {
        _hasEndedEarly = !IsFinished;
        _problem.Dispose();
        GC.SuppressFinalize(this);
    }

    private bool StepToward(double target)
    {
        if (_needsRestart ? Time >= target : _loop.Elapsed >= target - _problem.Segment.Origin)
        {
            return false;
        }

        if (_hasEndedEarly)
        {
            throw new InvalidOperationException("The run has failed, been cancelled or been disposed, and cannot go on.");
        }

        try
        {
            _last = null;
            TakeStep(Math.Min(target, _timeline.OutputStop(Time)));
            return true;
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            throw EndEarly(exception);
        }
    }

    private void TakeStep(double target)
    {
        if (_needsRestart)
        {
            _loop.Restart(_timeline.From(Time));
            _recorder.Restart(State);
        }

        Segment segment = _problem.Segment;
        double stop = segment.End - target <= Timeline.Rounding(target) ? segment.End : target;
        TimeStep step = _loop.Step(stop - segment.Origin);
        bool hasLanded = step.End == stop - segment.Origin;
        _needsRestart = hasLanded && stop == segment.End;
        var taken = new TakenStep(segment.Origin, step, hasLanded ? stop : Math.Min(segment.Origin + step.End, stop));
        _recorder.Add(taken, _loop.Attempts, _loop.Previous, State);
        _last = taken;

        double fraction = (Time - _timeline.Start) / (_timeline.End - _timeline.Start);
        if (_options.Progress is { } progress && (fraction >= _reported + 0.001 || IsFinished))
        {
            _reported = fraction;
            progress.Report(new SolverProgress(Time, fraction, _problem.Work.AcceptedSteps));
        }
    }

    private Exception EndEarly(Exception exception)
    {
        _hasEndedEarly = true;
        _recorder.KeepLast(State);
        return exception switch
        {
            OperationCanceledException canceled => new SolverCanceledException(Solution, canceled.CancellationToken),
            StepFailure failure => new SolverException(failure.Cause, failure.Message, _loop.StepSize, Solution, null),
            _ => new SolverException(FailureCause.CallbackException, $"A callback threw {exception.GetType().Name}: {exception.Message}", _loop.StepSize, Solution, exception),
        };
    }
}
