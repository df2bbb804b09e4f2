using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Holds what a solution keeps to <see cref="SolverOptions.MemoryLimit"/>, and says so as early as it can be known.</summary>
internal sealed class MemoryGuard
{
    private const int Window = 250;
    private const int BytesPerStep = 300;

    private readonly StateKeeper _keeper;
    private readonly Timeline _timeline;
    private readonly double _limit;
    private (double Time, double Bytes) _mark;
    private double _lastProjection = double.PositiveInfinity;
    private int _steps;

    public MemoryGuard(StateKeeper keeper, Timeline timeline, SolverOptions options)
    {
        (_keeper, _timeline, _limit, _mark) = (keeper, timeline, options.MemoryLimit, (timeline.Start, 0));
        double longest = Math.Min(
            options.MaxStep,
            (options.Controller as FixedStepController)?.Step ?? double.PositiveInfinity
        );
        double states = options.OnOutput is not null
            ? 0
            : timeline.Outputs?.Length ?? Math.Min((timeline.End - timeline.Start) / longest, options.StepLimit);

        // The default method keeps a few numbers for a step, not a state.
        double bytes = states * sizeof(double) * (keeper.Map?.KeptCount ?? keeper.Size);
        if (bytes > _limit && (timeline.Outputs is not null || options is not { Scheme: null, Controller: null }))
        {
            throw new ArgumentException(
                $"{Describe(bytes)} {SolverException.Remedy(FailureCause.MemoryLimit)}",
                nameof(options)
            );
        }
    }

    /// <summary>Called after each step of a run that keeps them all.</summary>
    public void Check(double time)
    {
        double bytes = _keeper.Bytes + ((double)++_steps * BytesPerStep),
            needed = bytes;
        if (_steps % Window == 0)
        {
            // The pace of an initial transient says nothing, so the projection counts only once it has stopped falling.
            double projection = bytes + ((bytes - _mark.Bytes) * (_timeline.End - time) / (time - _mark.Time));
            needed =
                projection > 0.8 * _lastProjection && projection > 3 * _limit && bytes > 0.03 * _limit
                    ? projection
                    : bytes;
            (_mark, _lastProjection) = ((time, bytes), projection);
        }

        if (needed > _limit && time < _timeline.End)
        {
            throw new StepFailureException(FailureCause.MemoryLimit, Describe(needed));
        }
    }

    private string Describe(double bytes) =>
        Invariant(
            $"The states to keep would take {bytes / (1 << 20):#,0.###} MiB or more, and the MemoryLimit is {_limit / (1 << 20):#,0.###} MiB."
        );
}
