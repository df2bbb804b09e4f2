using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// Steps that the user dictates, with no error test. Only a breakpoint, a stop or a failed linear solve shortens one.
/// </summary>
public sealed class ManualStepController : StepController
{
    private readonly Func<double, double>? _step;
    private readonly double[] _times = [];

    /// <summary>Takes each step's size from the time at its start.</summary>
    public ManualStepController(Func<double, double> step) => _step = Require.NotNull(step);

    /// <summary>
    /// Steps from each of the increasing <paramref name="times"/> to the next, and from the last to the end.
    /// </summary>
    public ManualStepController(ReadOnlySpan<double> times) => _times = Require.Increasing(times);

    /// <inheritdoc/>
    public override ControllerRun Start(ProblemRun problem, Scheme scheme, SchemeRun attempts) =>
        _step is null ? new RunByTimes(problem, _times) : new RunByFunction(problem, _step);

    private sealed class RunByFunction(ProblemRun problem, Func<double, double> step) : ControllerRun
    {
        public override StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state)
        {
            double now = problem.Origin + time;
            double size = step(now);
            if (!(size > 0))
            {
                string message = Invariant($"The manual step must be positive, but is {size} at t = {now}.");
                throw new StepFailureException(FailureCause.InvalidData, message);
            }

            return new StepProposal(size);
        }
    }

    private sealed class RunByTimes(ProblemRun problem, double[] times) : ControllerRun
    {
        // A listed time that lies ahead by no more than this share of the time has been reached, but for rounding.
        private const double RelativeRounding = 8 * VectorMath.Epsilon;

        private int _next;

        public override StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state)
        {
            double now = problem.Origin + time;
            double rounding = RelativeRounding * Math.Max(Math.Abs(now), time);
            while (_next < times.Length && times[_next] - now <= rounding)
            {
                _next++;
            }

            return new StepProposal(_next < times.Length ? times[_next] - problem.Origin - time : remaining);
        }
    }
}
