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
        new Run(problem, _step, _times);

    private sealed class Run(ProblemRun problem, Func<double, double>? step, double[] times) : ControllerRun
    {
        private int _next;

        public override StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state)
        {
            double now = problem.Origin + time;
            if (step is not null)
            {
                double size = step(now);
                return size > 0
                    ? new(size)
                    : throw new StepFailureException(
                        FailureCause.InvalidData,
                        FormattableString.Invariant($"The manual step must be positive, but is {size} at t = {now}.")
                    );
            }

            while (_next < times.Length && times[_next] - now <= 8 * VectorMath.Epsilon * Math.Max(Math.Abs(now), time))
            {
                _next++;
            }

            return new(_next < times.Length ? times[_next] - problem.Origin - time : remaining);
        }
    }
}
