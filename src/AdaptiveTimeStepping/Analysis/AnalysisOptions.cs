namespace AdaptiveTimeStepping;

/// <summary>What the methods of analysis do with the options of a run.</summary>
internal static class AnalysisOptions
{
    // No tolerance is tightened beyond this, which rounding still allows.
    private const double LeastTolerance = 1e-13;

    /// <summary>
    /// Refuses, by name, the options that are set and that a method cannot honour. None takes a checkpoint.
    /// </summary>
    public static void Refuse(this SolverOptions options, string method, params (string Name, bool IsSet)[] unfit)
    {
        unfit = [.. unfit, (nameof(options.Checkpoint), options.Checkpoint is not null)];
        if (Array.Find(unfit, option => option.IsSet).Name is { } name)
        {
            throw new ArgumentException($"{method} cannot be combined with {name}.", nameof(options));
        }
    }

    /// <summary>The options of a run that only serves another: it keeps some whole states, and tells nobody.</summary>
    public static SolverOptions Silent(this SolverOptions options, double[] outputTimes) =>
        options with
        {
            OutputTimes = outputTimes,
            Outputs = null,
            OnOutput = null,
            Events = null,
            Progress = null,
            KeepLog = false,
            Stepping = SteppingMode.Free,
            StopAtSteadyState = false,
            Sensitivities = null,
            VariedEquations = [],
        };

    /// <summary>The options with all tolerances divided by a factor.</summary>
    public static SolverOptions Tightened(this SolverOptions options, double factor)
    {
        factor = Math.Max(1, Math.Min(factor, options.RelativeTolerance / LeastTolerance));
        return options with
        {
            RelativeTolerance = options.RelativeTolerance / factor,
            AbsoluteTolerance = options.AbsoluteTolerance / factor,
            FieldAbsoluteTolerances = options
                .FieldAbsoluteTolerances?.Select(tolerance => tolerance / factor)
                .ToArray(),
            ComponentAbsoluteTolerances = options
                .ComponentAbsoluteTolerances?.Select(tolerance => tolerance / factor)
                .ToArray(),
        };
    }
}
