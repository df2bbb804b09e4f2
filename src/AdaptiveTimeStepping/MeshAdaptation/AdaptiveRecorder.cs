using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// All that the methods which adapt the mesh have in common: the span, the limits, the log, the kept states and the failures.
/// Within <see cref="Run"/> a method calls <see cref="Begin"/>, and then <see cref="Attempt"/> and <see cref="Accept"/> or <see cref="Reject"/> for each try.
/// </summary>
/// <remarks>
/// Nodes and values are never copied, so they must not change later. The values cover all nodes, both ends included, with two for a contact;
/// among the nodes a contact may stand once or twice. A step counts time from the origin of its segment, see <see cref="Timeline.From"/>.
/// </remarks>
internal sealed class AdaptiveRecorder : ITrajectory, INodalHistory
{
    private readonly List<AdaptiveStep> _steps = [];
    private readonly List<double> _times = [];

    // One for each step, or else one for each output time.
    private readonly List<(TakenStep When, MeshFrame Frame)> _kept = [];
    private readonly Mesh1D _coarsest;
    private MeshFrame? _initial;
    private MeshFrame? _last;
    private double _stepSize;
    private double _reported;
    private long _nodeSum;

    /// <exception cref="ArgumentException">The input is invalid.</exception>
    public AdaptiveRecorder(
        Diffusion1D equation,
        double start,
        double end,
        AdaptiveOptions? options,
        string scheme,
        string controller
    )
    {
        (Equation, Options, End) = (Require.NotNull(equation), options ?? new AdaptiveOptions(), start);
        Timeline = new Timeline(start, end, equation.Breakpoints, Options.Shared);
        History = new RunHistory(scheme, controller, keepsLog: IsDense)
        {
            Breakpoints = Timeline.Breakpoints,
            StopReason = start == end ? StopReason.ReachedEnd : StopReason.Unfinished,
        };
        _coarsest = Mesh1D.For(equation);
        Require.AtLeast(Options.NodeLimit, Size, nameof(Options.NodeLimit));
    }

    public Diffusion1D Equation { get; }

    public AdaptiveOptions Options { get; }

    /// <summary>Called once, when the run has become costly. See <see cref="NodeForecast"/>.</summary>
    public Action<AdaptiveRecorder>? Forecast { get; set; }

    public Timeline Timeline { get; }

    public RunHistory History { get; }

    /// <summary>The steps are counted here; the rest is for the method to count.</summary>
    public WorkCounters Work => History.Work;

    public double Start => Timeline.Start;

    public double End { get; private set; }

    public IReadOnlyList<double> Times => field ??= _times.AsReadOnly();

    public IReadOnlyList<AdaptiveStep> Steps => _steps.AsReadOnly();

    public bool IsDense => Timeline.Outputs is null;

    public bool HasElements => true;

    public int Size => _coarsest.Nodes.Length;

    /// <summary>Runs a method, and turns what it throws into what the caller is to see. Invalid data before <see cref="Begin"/> are a bad argument.</summary>
    public AdaptiveSolution1D Run(Action method)
    {
        try
        {
            method();
            return new AdaptiveSolution1D(this);
        }
        catch (StepFailureException failure) when (_initial is null && failure.Cause == FailureCause.InvalidData)
        {
            throw new ArgumentException(failure.Message, failure.ParameterName);
        }
        catch (Exception exception)
            when (exception is not OutOfMemoryException
                && (
                    _initial is not null
                    || exception is StepFailureException or NodeLimitFailure or OperationCanceledException
                )
            )
        {
            AdaptiveSolution1D partial = EndEarly();
            throw exception is NodeLimitFailure limit
                ? new SolverException(FailureCause.NodeLimit, limit.Message, _stepSize, partial, null)
                {
                    ReachableAccuracy = limit.Accuracy,
                }
                : SolverException.From(exception, _stepSize, partial);
        }
    }

    /// <summary>Learns the state at the start. Until a step is accepted, another call replaces it.</summary>
    public void Begin(double[] nodes, double[] values)
    {
        _last = _initial = MeshFrame.Still(Equation, nodes, values);
        _times.Clear();
        _kept.Clear();
        if (IsDense)
        {
            _times.Add(Start);
        }
        else if (Timeline.Outputs is [double first, ..] && first == Start)
        {
            KeepOutput(Start, _initial);
        }
    }

    /// <summary>Ends the run if it is cancelled, has used up its steps, or has a step too small to advance the time.</summary>
    public void Attempt(in TimeStep step)
    {
        _stepSize = step.Size;
        Options.CancellationToken.ThrowIfCancellationRequested();
        if (Work.AcceptedSteps + Work.RejectedSteps >= Options.StepLimit)
        {
            throw new StepFailureException(
                FailureCause.StepLimit,
                Invariant($"The limit of {Options.StepLimit} steps was reached.")
            );
        }

        if (!(step.End > step.Start && step.Size > 1e-100 * (Timeline.End - Start)))
        {
            throw new StepFailureException(
                FailureCause.StepUnderflow,
                "The step became too small to advance the time."
            );
        }

        _nodeSum += _last?.NodeCount ?? 0;
        if (_nodeSum > NodeForecast.Worthwhile && Forecast is { } forecast)
        {
            Forecast = null;
            forecast(this);
        }
    }

    public void Reject(in Segment segment, in TimeStep step, StepOutcome outcome = StepOutcome.Rejected) =>
        History.Count(EndOf(segment, step), step, outcome);

    /// <summary>Keeps a step. The last of a segment must end at exactly its <see cref="Segment.Length"/>.</summary>
    public void Accept(
        in Segment segment,
        in TimeStep step,
        double[] nodes,
        SavedStep values,
        double spaceError,
        double timeError
    )
    {
        var taken = new TakenStep(segment.Origin, step, EndOf(segment, step));
        (_last, End) = (new MeshFrame(Equation, nodes, values), taken.EndTime);
        History.Count(End, step, StepOutcome.Accepted);
        History.StopReason = End == Timeline.End ? StopReason.ReachedEnd : StopReason.Unfinished;
        _steps.Add(
            new AdaptiveStep
            {
                Time = End,
                StepSize = step.Size,
                Order = step.Order,
                NodeCount = _last.NodeCount,
                SpaceError = spaceError,
                TimeError = timeError,
            }
        );
        Keep(taken, _last);

        double fraction = (End - Start) / (Timeline.End - Start);
        if (Options.Progress is { } progress && (fraction >= _reported + 0.001 || End == Timeline.End))
        {
            _reported = fraction;
            progress.Report(new SolverProgress(End, fraction, Work.AcceptedSteps));
        }
    }

    public Mesh1D MeshAt(double t) => Find(t).Frame.Mesh;

    public double DataTime(double t) => FixedMeshHistory.DataTime(t, this);

    void INodalHistory.Read(double t, int first, Span<double> values)
    {
        (MeshFrame frame, double fraction) = Find(t);
        frame.Values.Evaluate(fraction, first, values);
    }

    void ITrajectory.Read(double t, int offset, Span<double> result)
    {
        _ = Find(t);
        var profile = new Profile1D(this, t);
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = profile.Value(
                _coarsest.Nodes[offset + i],
                _coarsest.Contacts.ContainsKey(offset + i) ? Side.Left : Side.Right
            );
        }
    }

    private static double EndOf(in Segment segment, in TimeStep step) =>
        step.End >= segment.Length ? segment.End : Math.Min(segment.Origin + step.End, segment.End);

    private void Keep(in TakenStep taken, MeshFrame frame)
    {
        if (Timeline.Outputs is { } outputs)
        {
            while (_times.Count < outputs.Length && !taken.EndsBefore(outputs[_times.Count]))
            {
                KeepOutput(outputs[_times.Count], frame.At(taken.FractionAt(outputs[_times.Count])));
            }

            return;
        }

        _kept.Add((taken, frame));
        if (End > _times[^1])
        {
            _times.Add(End);
        }
    }

    private void KeepOutput(double time, MeshFrame frame)
    {
        _times.Add(time);
        _kept.Add((default, frame));
    }

    private (MeshFrame Frame, double Fraction) Find(double t)
    {
        if (!IsDense)
        {
            return (_kept[OutputRecorder.IndexOf(_times, t, End - Start)].Frame, 0);
        }

        t = Timeline.Within(t, Start, End, nameof(t));
        if (t == Start)
        {
            return (_initial!, 0);
        }

        // The first step that reaches t: by its own clock, or else by the rounded time that was reported for it.
        // Just after a jump the rounding is much of the time since, and only the clock will do.
        int low = 0,
            high = _kept.Count - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            TakenStep when = _kept[middle].When;
            bool isReported =
                when.EndTime == t
                && _kept[middle + 1].When.EndTime > t
                && when.Step.End > 1e9 * VectorMath.Epsilon * Math.Abs(t);
            (low, high) = when.EndsBefore(t) && !isReported ? (middle + 1, high) : (low, middle);
        }

        return (_kept[low].Frame, _kept[low].When.FractionAt(t));
    }

    private AdaptiveSolution1D EndEarly()
    {
        if (_initial is null)
        {
            Begin(_coarsest.Nodes, Array.ConvertAll(_coarsest.Nodes, x => Equation.Initial(x)));
        }

        if (!IsDense && (_times.Count == 0 || _times[^1] < End))
        {
            KeepOutput(End, _last!.At(1));
        }

        return new AdaptiveSolution1D(this);
    }
}
