using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>A failure below the integration loop, which adds the time, the step and the solution so far.</summary>
internal sealed class StepFailureException(FailureCause cause, string message) : Exception(message)
{
    public FailureCause Cause => cause;

    /// <summary>The argument at fault, for when the failure shows before the first step.</summary>
    public string? ParameterName { get; init; }

    /// <summary>Whether a smaller step may succeed.</summary>
    public bool IsRecoverable => cause is FailureCause.SingularMatrix or FailureCause.LinearSolveFailed;

    public static double CheckData(double value, string what, double time) =>
        double.IsFinite(value)
            ? value
            : throw new StepFailureException(FailureCause.InvalidData, Invariant($"{what} is {value} at t = {time}."));
}
