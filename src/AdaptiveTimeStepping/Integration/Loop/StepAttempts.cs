using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Makes attempts at the next step until one is accepted. Its times count from the last restart.</summary>
internal sealed class StepAttempts(Integrator integrator, SolverOptions options, RunHistory history)
{
    // After a recoverable failure the step is divided by the cut. The tenth failure of one step ends the run.
    private const double CutAfterFailure = 4;
    private const int MostFailures = 10;

    // The first step of a nonlinear problem is a guess, which may be many decades too long.
    private const int MostFailuresOfFirstStep = 50;

    // A step is stretched by this share of itself to land on a stop, so that rounding leaves no sliver.
    private const double Stretch = 1e-9;

    // At a restart the clock reads zero, so rounding sets no limit to the step. This share of the way to the stop does.
    private const double LeastFirstStep = 1e-100;

    // A jump that has not spoilt a step must be well above the noise of single precision to be worth a restart.
    private const double LeastUnseenJump = 1e-4;

    // Steps that shrink to nothing within so many steps of a nonlinear failure are closing in on its cause.
    private const int StepsToBlame = 20;

    // What rounding has dropped from the sum of the steps. The next step makes it up.
    private double _lostTime;

    // The last failure of a nonlinear term or solve, and the number of steps accepted before it.
    private (StepFailureException Failure, int Step)? _lastNonlinear;

    /// <summary>The time reached.</summary>
    public double Elapsed { get; private set; }

    /// <summary>The size of the last attempt.</summary>
    public double StepSize { get; private set; }

    public void Restart(Segment segment)
    {
        Elapsed = 0;
        _lostTime = 0;
        integrator.Restart(segment);
    }

    /// <summary>Takes one step that ends at or before <paramref name="stop"/>. It may shorten the segment.</summary>
    public TimeStep TakeStep(double stop)
    {
        try
        {
            return AttemptUntilAccepted(stop);
        }
        catch (StepFailureException failure) when (history.Work.IsNonlinear && IsAboutSteps(failure))
        {
            bool hasRecentCause = history.Work.AcceptedSteps - _lastNonlinear?.Step <= StepsToBlame;
            bool blamesRecent = hasRecentCause && failure.Cause == FailureCause.StepUnderflow;
            throw integrator.Explain(blamesRecent ? _lastNonlinear!.Value.Failure : failure, Elapsed);
        }
    }

    private static bool IsAboutSteps(StepFailureException failure) =>
        failure.Cause is not (FailureCause.StepLimit or FailureCause.CallbackException);

    private TimeStep AttemptUntilAccepted(double stop)
    {
        double largest = options.MaxStep;
        int failures = 0;
        while (true)
        {
            CheckLimits();
            (double size, int order) = integrator.Propose(Elapsed, stop - Elapsed, largest);
            size = Math.Min(size, largest);
            TimeStep step = Fit(size, order, stop);
            if (integrator.CanOverlookJumps)
            {
                stop = StopAtJump(step, LeastUnseenJump, stop);
                step = Fit(size, order, stop);
            }

            try
            {
                if (integrator.TryStep(step))
                {
                    Advance(step, stop);
                    return step;
                }

                Count(step, StepOutcome.Rejected);
                stop = StopAtJump(step, JumpSearch.Rounding, stop);
            }
            catch (StepFailureException failure) when (failure.IsRecoverable)
            {
                failures++;
                bool isFirstGuess = failure.IsNonlinear && Elapsed == 0;
                if (failures >= (isFirstGuess ? MostFailuresOfFirstStep : MostFailures))
                {
                    string tries = Invariant($"The step failed {failures} times, at ever smaller sizes.");
                    throw new StepFailureException(failure.Cause, $"{failure.Message} {tries}");
                }

                _lastNonlinear = failure.IsNonlinear ? (failure, history.Work.AcceptedSteps) : _lastNonlinear;
                Count(step, failure.IsNonlinear ? StepOutcome.NonlinearFailed : StepOutcome.SolveFailed);
                largest = step.Size / CutAfterFailure;
                stop = StopAtJump(step, LeastUnseenJump, stop);
            }
        }
    }

    private void CheckLimits()
    {
        options.CancellationToken.ThrowIfCancellationRequested();
        if (history.Work.AcceptedSteps + history.Work.RejectedSteps >= options.StepLimit)
        {
            string message = Invariant($"The limit of {options.StepLimit} steps was reached.");
            throw new StepFailureException(FailureCause.StepLimit, message);
        }
    }

    /// <summary>The step of the given size from the time reached, or else the one that lands on the stop.</summary>
    private TimeStep Fit(double size, int order, double stop)
    {
        double remaining = stop - Elapsed;
        double rounding = Timeline.Rounding(stop);
        bool reachesStop = (size * (1 + Stretch)) + Math.Min(rounding, size) >= remaining;
        if (reachesStop)
        {
            // A last step that differs only by rounding keeps its size, and so its factorisation.
            bool differsByRounding = Math.Abs(size - remaining) <= Math.Min(rounding, Stretch * size);
            StepSize = differsByRounding ? size : remaining;
            return new TimeStep(Elapsed, stop, StepSize, order);
        }

        StepSize = size;
        double least = Elapsed > 0 ? Timeline.Rounding(Elapsed) : LeastFirstStep * stop;
        if (!(size > least))
        {
            const string Message = "The step became too small to advance the time.";
            throw new StepFailureException(FailureCause.StepUnderflow, Message);
        }

        return new TimeStep(Elapsed, Elapsed + (size + _lostTime), size, order);
    }

    /// <summary>The stop, or a jump of the data within the step, which then counts as a breakpoint.</summary>
    private double StopAtJump(in TimeStep step, double leastJump, double stop)
    {
        integrator.EndSegmentAtJump(step, leastJump);
        return Math.Min(stop, integrator.Segment.Length);
    }

    private void Advance(in TimeStep step, double stop)
    {
        Count(step, StepOutcome.Accepted);
        _lostTime = step.End == stop ? 0 : step.Size + _lostTime - (step.End - Elapsed);
        Elapsed = step.End;
    }

    private void Count(in TimeStep step, StepOutcome outcome)
    {
        Segment segment = integrator.Segment;
        history.Count(Math.Min(segment.Origin + step.End, segment.End), step, outcome);
    }
}
