using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>The heart of the one loop: propose, attempt and judge until a step is accepted.</summary>
internal sealed class StepLoop
{
    private const int MostFailedSolves = 10;

    // A step is stretched by this share of itself to land on a stop, so that rounding leaves no sliver.
    private const double Stretch = 1e-9;

    // A jump that has not spoilt a step must be well above the noise of single precision to be worth a restart.
    private const double LeastUnseenJump = 1e-4;

    private readonly ProblemRun _problem;
    private readonly Scheme _scheme;
    private readonly ControllerRun _controller;
    private readonly SolverOptions _options;
    private readonly RunHistory _history;
    private double[] _state;
    private double[] _other;
    private double _lostTime;

    public StepLoop(
        ProblemRun problem,
        Scheme scheme,
        StepController controller,
        SolverOptions options,
        RunHistory history
    )
    {
        (_problem, _scheme, _options, _history) = (problem, scheme, options, history);
        _state = problem.Problem.Initial.ToArray();
        _other = new double[problem.Size];
        Jumps = new JumpSearch(problem);

        // Invalid data show here, before any work.
        problem.Source.Add(problem.Segment.First, 1, _other);
        DeclaredSymmetry.Check(problem.Problem.Mass, problem.Problem.InnerProduct, nameof(LinearProblem.Mass));
        DeclaredSymmetry.Check(
            problem.Problem.Stiffness,
            problem.Problem.InnerProduct,
            nameof(LinearProblem.Stiffness)
        );
        if (!scheme.IsLStable && problem.HasSingularMass)
        {
            throw new ArgumentException(
                $"{scheme.Name} cannot handle a singular mass matrix. Use Bdf, BackwardEuler or DiscontinuousGalerkin.",
                nameof(options)
            );
        }

        if (scheme.ReadsStepStart && Jumps.StartsAtPole())
        {
            throw new ArgumentException(
                $"The data are unbounded at the start, where {scheme.Name} reads them. Leave Scheme unset, or use Bdf or DiscontinuousGalerkin.",
                nameof(options)
            );
        }

        ConsistentState.Impose(problem, _other, _state);
        Attempts = scheme.Start(problem);
        _controller = controller.Start(problem, scheme, Attempts);
        (history.Report, history.LastState) = (_controller.Report, _state);
    }

    public SchemeRun Attempts { get; }

    public JumpSearch Jumps { get; }

    /// <summary>The time reached, counted from the last restart.</summary>
    public double Elapsed { get; private set; }

    /// <summary>The size of the last attempt.</summary>
    public double StepSize { get; private set; }

    public Span<double> State => _state;

    /// <summary>The state before the last accepted step; it holds until the next attempt.</summary>
    public ReadOnlySpan<double> Previous => _other;

    public void Restart(Segment segment)
    {
        (_problem.Segment, Elapsed, _lostTime) = (segment, 0, 0);
        ConsistentState.Impose(_problem, _other, _state);
        _problem.Norm.SharesRounding = _problem.HasSingularMass;
        if (!_problem.Norm.Weigh(_state))
        {
            throw new StepFailureException(
                FailureCause.InvalidData,
                "A dose or an event has left a value in the state that is not finite."
            );
        }

        _problem.Norm.Accept();
        Attempts.Restart(_state);
        _controller.Restart(_state);
    }

    /// <summary>Takes one step that ends at or before <paramref name="stop"/>, counted from the last restart. It may shorten the segment.</summary>
    public TimeStep Step(double stop)
    {
        WorkCounters work = _problem.Work;
        _problem.LargestStep = _options.MaxStep;
        for (int failures = 0; ; )
        {
            _options.CancellationToken.ThrowIfCancellationRequested();
            if (work.AcceptedSteps + work.RejectedSteps >= _options.StepLimit)
            {
                throw new StepFailureException(
                    FailureCause.StepLimit,
                    Invariant($"The limit of {_options.StepLimit} steps was reached.")
                );
            }

            StepProposal proposal = _controller.Propose(Elapsed, stop - Elapsed, _state);
            TimeStep step = Fit(proposal, stop);
            if (_scheme is { HasErrorEstimate: true, AveragesData: true })
            {
                step = Fit(proposal, stop = Math.Min(stop, EndAtJump(step, LeastUnseenJump)));
            }

            try
            {
                if (TryStep(step))
                {
                    Count(step, StepOutcome.Accepted);
                    _lostTime = step.End == stop ? 0 : step.Size + _lostTime - (step.End - Elapsed);
                    (_state, _other, Elapsed) = (_other, _state, step.End);
                    _history.LastState = _state;
                    return step;
                }

                Count(step, StepOutcome.Rejected);
                stop = Math.Min(stop, EndAtJump(step, JumpSearch.Rounding));
            }
            catch (StepFailureException failure) when (failure.IsRecoverable && ++failures < MostFailedSolves)
            {
                Count(step, StepOutcome.SolveFailed);
                _problem.LargestStep = step.Size / 4;
                stop = Math.Min(stop, EndAtJump(step, LeastUnseenJump));
            }
        }
    }

    /// <summary>Moves the state back to a fraction of the last step. A restart must follow.</summary>
    public void Cut(double fraction, Span<double> scratch)
    {
        Attempts.Interpolate(fraction, _other, _state, scratch);
        Attempts.Cut(fraction);
        scratch.CopyTo(_state);
    }

    /// <summary>If the data jump within a step, ends the segment there, as if that were a breakpoint.</summary>
    /// <returns>The length of the segment.</returns>
    private double EndAtJump(in TimeStep step, double least)
    {
        if (Jumps.Find(step.Start, step.End, least) is { } jump)
        {
            while (jump - _problem.Origin <= Elapsed)
            {
                jump = Math.BitIncrement(jump);
            }

            _problem.Work.Pulses.NoteJump(jump);
            _problem.Segment = jump < _problem.Segment.End ? _problem.Segment.Until(jump) : _problem.Segment;
        }

        return _problem.Duration;
    }

    private TimeStep Fit(StepProposal proposal, double stop)
    {
        double size = StepSize = Math.Min(proposal.Size, _problem.LargestStep),
            remaining = stop - Elapsed;
        int order = Math.Clamp(proposal.Order ?? _scheme.Order, _scheme.MinOrder, _scheme.Order);
        double rounding = Timeline.Rounding(stop);
        if ((size * (1 + Stretch)) + Math.Min(rounding, size) >= remaining)
        {
            // A last step that differs only by rounding keeps its size, and so its factorisation.
            StepSize = Math.Abs(size - remaining) <= Math.Min(rounding, Stretch * size) ? size : remaining;
            return new TimeStep(Elapsed, stop, StepSize, order);
        }

        return size > (Elapsed > 0 ? Timeline.Rounding(Elapsed) : 1e-100 * stop)
            ? new TimeStep(Elapsed, Elapsed + (size + _lostTime), size, order)
            : throw new StepFailureException(
                FailureCause.StepUnderflow,
                "The step became too small to advance the time."
            );
    }

    private bool TryStep(in TimeStep step)
    {
        Attempts.Attempt(step, _state, _other);
        if (!_problem.Norm.Weigh(_other))
        {
            throw new StepFailureException(FailureCause.BlowUp, "The solution grew beyond the range of a double.");
        }

        if (!_controller.Judge(step, _state, _other))
        {
            return false;
        }

        _problem.Norm.Accept();
        Attempts.Accept();
        return true;
    }

    private void Count(in TimeStep step, StepOutcome outcome) =>
        _history.Count(Math.Min(_problem.Origin + step.End, _problem.Segment.End), step, outcome);
}
