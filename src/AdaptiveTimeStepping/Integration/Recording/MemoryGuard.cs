using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// Holds what a solution keeps to <see cref="SolverOptions.MemoryLimit"/>, and says so as early as it can be known.
/// </summary>
internal sealed class MemoryGuard
{
    // What a step costs besides its states: its record in the log, its times and the headers of its arrays.
    private const int BytesPerStep = 300;
    private const double BytesPerMebibyte = 1 << 20;

    // The need of the whole run is forecast from the pace over a window of steps. The pace of an initial transient
    // says nothing, so a forecast counts only once it has stopped falling, is far above the limit, and rests on a fair
    // share of the limit having been used.
    private const int Window = 250;
    private const double LeastShareOfLastForecast = 0.8;
    private const double LeastExcess = 3;
    private const double LeastShareUsed = 0.03;

    private readonly StateKeeper _keeper;
    private readonly double _end;
    private readonly double _limit;
    private (double Time, double Bytes) _windowStart;
    private double _lastForecast = double.PositiveInfinity;
    private int _steps;

    /// <exception cref="ArgumentException">The run is known to pass the limit.</exception>
    public MemoryGuard(StateKeeper keeper, Timeline timeline, SolverOptions options)
    {
        _keeper = keeper;
        _end = timeline.End;
        _limit = options.MemoryLimit;
        _windowStart = (timeline.Start, 0);
        double bytes = FewestStates(timeline, options) * sizeof(double) * (keeper.Map?.KeptCount ?? keeper.Size);
        if (bytes > _limit)
        {
            string remedy = SolverException.Remedy(FailureCause.MemoryLimit);
            throw new ArgumentException($"{Describe(bytes)} {remedy}", nameof(options));
        }
    }

    /// <summary>Called after each step of a run that keeps them all.</summary>
    public void Check(double time)
    {
        _steps++;
        double used = _keeper.Bytes + ((double)_steps * BytesPerStep);
        double needed = _steps % Window == 0 ? Forecast(time, used) : used;
        if (needed > _limit && time < _end)
        {
            throw new StepFailureException(FailureCause.MemoryLimit, Describe(needed));
        }
    }

    /// <summary>How many states the run is sure to keep.</summary>
    private static double FewestStates(Timeline timeline, SolverOptions options)
    {
        if (timeline.Outputs is { } outputs)
        {
            return options.OnOutput is null ? outputs.Length : 0;
        }

        // The default method keeps a few numbers for a step, not a state.
        if (options.UsesDefaultMethod)
        {
            return 0;
        }

        double fixedStep = (options.Controller as FixedStepController)?.Step ?? double.PositiveInfinity;
        return Math.Min(timeline.Span / Math.Min(options.MaxStep, fixedStep), options.StepLimit);
    }

    /// <summary>The bytes that the whole run will need if the forecast can be trusted, and else those used.</summary>
    private double Forecast(double time, double used)
    {
        double forecast = used + ((used - _windowStart.Bytes) * (_end - time) / (time - _windowStart.Time));
        bool hasSettled = forecast > LeastShareOfLastForecast * _lastForecast;
        bool isClear = forecast > LeastExcess * _limit && used > LeastShareUsed * _limit;
        _windowStart = (time, used);
        _lastForecast = forecast;
        return hasSettled && isClear ? forecast : used;
    }

    private string Describe(double bytes) =>
        Invariant($"The states to keep would take {bytes / BytesPerMebibyte:#,0.###} MiB or more, ")
        + Invariant($"and the MemoryLimit is {_limit / BytesPerMebibyte:#,0.###} MiB.");
}
