namespace AdaptiveTimeStepping;

/// <summary>A run that the caller advances step by step. One thread uses it at a time.</summary>
public class Stepper : IDisposable
{
    private readonly SolverOptions _options;
    private readonly Timeline _timeline;
    private readonly ProblemRun _problem;
    private readonly StepLoop _loop;
    private readonly Recorder _recorder;
    private readonly RunHistory _history;
    private readonly StateKeeper _keeper;
    private readonly MemoryGuard _memory;
    private readonly DoseSchedule _doses;
    private readonly EventWatch _events;
    private readonly SteadyState? _steady;
    private TakenStep? _last;
    private double _reported;
    private bool _needsRestart = true;
    private bool _hasEndedEarly;

    /// <summary>Checks the input and sets up a run from <paramref name="start"/> to <paramref name="end"/>.</summary>
    /// <exception cref="ArgumentException">The input is invalid.</exception>
    public Stepper(LinearProblem problem, double start, double end, SolverOptions? options = null)
        : this(problem, start, end, options, trajectory => new Solution(trajectory)) { }

    internal Stepper(
        LinearProblem problem,
        double start,
        double end,
        SolverOptions? options,
        Func<ITrajectory, Solution> wrap
    )
    {
        _options = options ??= new SolverOptions();
        InnerProduct sums = Require.NotNull(problem).InnerProduct;
        try
        {
            _timeline = new Timeline(start, end, problem.AllBreakpoints, options);
            options.Outputs?.CheckFits(problem.Size, nameof(options.Outputs));
            (Scheme scheme, StepController controller) = MethodChoice.For(options, _timeline);
            _keeper = new StateKeeper(problem.Size, options.Outputs);
            _memory = new MemoryGuard(_keeper, _timeline, options);
            _doses = new DoseSchedule(options.Doses ?? [], start, problem.Size);
            _history = new RunHistory(scheme.Name, controller.Name, options.KeepLog || options.OutputTimes is null)
            {
                Breakpoints = _timeline.Breakpoints,
                Work = { Pulses = new PulseMemory(end - start, options.PulseWidth) },
                StopReason = start == end ? StopReason.ReachedEnd : StopReason.Unfinished,
            };
            _problem = new ProblemRun(
                problem,
                _timeline.From(start),
                options.LinearSolver,
                RoutingPolicy.Instance,
                options.CreateNorm(problem),
                _history.Work
            )
            {
                CancellationToken = options.CancellationToken,
                ResidualMeter = options.KeepLog ? new ResidualMeter(problem.Size, sums, _history.Work) : null,
            };
            _loop = new StepLoop(_problem, scheme, controller, options, _history);
            _history.InheritedError = options.Past?.GlobalErrorEstimate is > 1 and var inherited ? inherited : 0;
            _events = new EventWatch(options, _loop, _problem, _history.Events, end - start);
            _steady = options.StopAtSteadyState ? new SteadyState(_problem, _loop, end) : null;
            _recorder = _timeline.Outputs is { } outputs
                ? new OutputRecorder(start, outputs, _keeper, _history, options.OnOutput)
                : new DenseRecorder(start, _keeper, _history);
            Solution = wrap(_recorder);
            _history.Continuation = ContinuationOf(problem, options with { Past = null }, _recorder, wrap);
            _recorder.Restart(State);
            sums.Agree();
        }
        catch (Exception exception)
        {
            sums.Announce(exception);
            _problem?.FreeSolvers();
            if (exception is StepFailureException failure)
            {
                throw new ArgumentException(failure.Message, failure.ParameterName ?? nameof(problem));
            }

            throw;
        }
    }

    /// <summary>The time reached.</summary>
    public double Time => _recorder.End;

    /// <summary>The state at <see cref="Time"/>. The span holds until the next step.</summary>
    public ReadOnlySpan<double> State => _loop.State;

    /// <summary>Whether the end has been reached, or an event or a steady state has stopped the run.</summary>
    public bool IsFinished => _history.StopReason != StopReason.Unfinished;

    /// <summary>What has been kept so far. It grows as the run goes on.</summary>
    public Solution Solution { get; }

    /// <summary>Takes one step, unless the run has finished.</summary>
    /// <returns>Whether a step was taken.</returns>
    /// <exception cref="SolverException">The run failed.</exception>
    /// <exception cref="SolverCanceledException">The run was cancelled.</exception>
    public bool Step() => StepToward(_timeline.End);

    /// <summary>Takes steps until exactly <paramref name="time"/>, unless the run ends or stops before. No data beyond it enter the state.</summary>
    /// <returns>Whether the run can go on.</returns>
    /// <inheritdoc cref="Step" path="/exception"/>
    public bool AdvanceTo(double time)
    {
        time = Timeline.Within(Math.Min(time, _timeline.End), Time, _timeline.End, nameof(time));
        while (StepToward(time)) { }

        return !IsFinished;
    }

    /// <summary>Starts afresh from the time reached. Call it after changing anything that the problem's functions read.</summary>
    public void Restart() => _needsRestart = true;

    /// <summary>Replaces the state, and starts afresh from it. The solution at this very time stays the one before the change.</summary>
    public void SetState(ReadOnlySpan<double> state)
    {
        Require.Size(state.Length, State.Length, nameof(state));
        Require.FiniteCopy(state).CopyTo(_loop.State);
        (_needsRestart, _last) = (true, null);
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
        _problem.FreeSolvers();
        GC.SuppressFinalize(this);
    }

    // Static, so that a solution does not keep the run's workspace alive.
    private static Func<double, SolverOptions?, Solution> ContinuationOf(
        LinearProblem problem,
        SolverOptions options,
        Recorder past,
        Func<ITrajectory, Solution> wrap
    ) =>
        (end, given) =>
            Solver.RunToEnd(
                settings => new Stepper(problem.StartingFrom(past.History.LastState), past.End, end, settings, wrap),
                (
                    given
                    ?? options with
                    {
                        OutputTimes = past.IsDense ? null : [end],
                        CancellationToken = options.CancellationToken.IsCancellationRequested
                            ? default
                            : options.CancellationToken,
                    }
                ) with
                {
                    Past = past.History,
                }
            );

    private bool StepToward(double target)
    {
        if (IsFinished || (_needsRestart ? Time >= target : _loop.Elapsed >= target - _problem.Segment.Origin))
        {
            return false;
        }

        if (_hasEndedEarly)
        {
            throw new InvalidOperationException(
                "The run has failed, been cancelled or been disposed, and cannot go on."
            );
        }

        try
        {
            _last = null;
            TakeStep(Math.Min(target, _timeline.OutputStop(Time)));
            _problem.Problem.InnerProduct.Agree();
            return true;
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            _problem.Problem.InnerProduct.Announce(exception);
            _hasEndedEarly = true;
            _recorder.KeepLast(State);
            throw SolverException.From(exception, _loop.StepSize, Solution);
        }
    }

    private void TakeStep(double target)
    {
        if (_needsRestart && !BeginSegment())
        {
            return;
        }

        double origin = _problem.Origin,
            stop = _problem.Segment.End - target <= Timeline.Rounding(target) ? _problem.Segment.End : target;
        TimeStep step = _loop.Step(stop - origin);
        stop = Math.Min(stop, _problem.Segment.End);
        bool hasLanded = step.End == stop - origin;
        _needsRestart = hasLanded && stop == _problem.Segment.End;
        var taken = new TakenStep(origin, step, hasLanded ? stop : Math.Min(origin + step.End, stop))
        {
            EndsSegment = _needsRestart,
        };
        double? steady = null;
        try
        {
            _events.Scan(step, taken.EndTime);
            steady = _steady?.Find(step, _events.Reached);
        }
        finally
        {
            // What has been searched stands even if an event's function throws.
            Record(taken, steady ?? _events.Reached);
        }

        if (_events.IsInterrupted)
        {
            Interrupt();
        }

        if (!IsFinished)
        {
            Finish(
                steady is not null ? StopReason.SteadyState
                : _needsRestart && Time == _timeline.End ? StopReason.ReachedEnd
                : StopReason.Unfinished
            );
        }

        ReportProgress();
    }

    /// <returns>False if an event has stopped the run.</returns>
    private bool BeginSegment()
    {
        _doses.Give(Time, _loop.State);
        do
        {
            if (_events.IsInterrupted)
            {
                Interrupt();
            }

            _loop.Restart(_timeline.From(Time));
            _events.Resume(Time, State);
        } while (_events.IsInterrupted && !IsFinished);
        _recorder.Restart(State);
        return !IsFinished;
    }

    private void Record(TakenStep taken, double reached)
    {
        if (reached < 1)
        {
            double time = Math.Min(taken.Origin + taken.Step.At(reached), taken.EndTime);
            taken = new TakenStep(taken.Origin, taken.Step with { End = time - taken.Origin }, time, reached);
        }

        _recorder.Add(taken, _loop.Attempts, _loop.Previous, State);
        _last = reached < 1 ? null : taken;
        if (reached < 1)
        {
            _loop.Cut(reached, _keeper.Scratch);
        }

        if (_options is { OnOutput: null, OutputTimes: null or [_, ..] })
        {
            _history.NoteInputs(_problem.Segment, taken.Step, taken.EndTime, isAfterRestart: taken.Step.Start == 0);
        }

        if (_recorder.IsDense)
        {
            _memory.Check(Time);
        }
    }

    private void Interrupt()
    {
        (_needsRestart, _last) = (true, null);
        _events.CarryOut(Time, _timeline.End - Time, _loop.State);
        Finish(_events.HasStopped ? StopReason.Event : StopReason.Unfinished);
    }

    private void Finish(StopReason reason)
    {
        _history.StopReason = reason;
        foreach ((SolverEvent watched, int sign) in IsFinished ? _events.Signs : [])
        {
            _history.EventSigns[watched] = sign;
        }

        if (reason is StopReason.Event or StopReason.SteadyState || (IsFinished && _options.OnOutput is not null))
        {
            _recorder.KeepLast(State);
        }
    }

    private void ReportProgress()
    {
        double fraction = IsFinished ? 1 : (Time - _timeline.Start) / (_timeline.End - _timeline.Start);
        if (_options.Progress is { } progress && (fraction >= _reported + 0.001 || IsFinished))
        {
            _reported = fraction;
            progress.Report(new SolverProgress(Time, fraction, _problem.Work.AcceptedSteps));
        }
    }
}
