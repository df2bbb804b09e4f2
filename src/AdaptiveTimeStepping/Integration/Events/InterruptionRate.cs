using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Gives a run up if events interrupt it so often that it would not end.</summary>
internal sealed class InterruptionRate(double end)
{
    // The pace is measured over a window of interruptions, and may not promise more than the most before the end.
    private const int Window = 200;
    private const double MostInterruptions = 1e6;

    private double _windowStart = double.NaN;
    private int _interruptions;

    public void Count(double time, WatchedEvent cause)
    {
        bool endsWindow = _interruptions % Window == 0;
        _interruptions++;
        if (!endsWindow)
        {
            return;
        }

        double duration = time - _windowStart;
        if (duration * MostInterruptions < Window * (end - time))
        {
            throw new StepFailureException(
                FailureCause.EventLoop,
                $"The event {cause.Label} keeps repeating: "
                    + Invariant($"events interrupted the run {Window} times within {duration:G3}.")
            );
        }

        _windowStart = time;
    }
}
