using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// Abandons a step. A scheme, a controller, an operator or a linear solver throws it, and the run then either tries a
/// smaller step or ends with a <c>SolverException</c> that has this cause and message and the solution so far.
/// </summary>
/// <remarks>
/// Thrown while a run is being set up, it reaches the caller as an <see cref="ArgumentException"/>. In a distributed
/// run, every process must throw a recoverable failure at the same point.
/// </remarks>
/// <param name="cause">The kind of failure.</param>
/// <param name="message">What went wrong, as a full sentence.</param>
public sealed class StepFailureException(FailureCause cause, string message) : Exception(message)
{
    /// <summary>The kind of failure.</summary>
    public FailureCause Cause { get; } = cause;

    /// <summary>
    /// Whether a smaller step may succeed. If so, a step that was being attempted or judged is tried again at a quarter
    /// of its size, and only its tenth failure ends the run. Unless set, it is true for
    /// <see cref="FailureCause.SingularMatrix"/>, <see cref="FailureCause.LinearSolveFailed"/> and
    /// <see cref="FailureCause.NonlinearSolveFailed"/> alone.
    /// </summary>
    public bool IsRecoverable { get; init; } =
        cause is FailureCause.SingularMatrix or FailureCause.LinearSolveFailed or FailureCause.NonlinearSolveFailed;

    /// <summary>The argument at fault, for when the failure shows before the first step.</summary>
    internal string? ParameterName { get; init; }

    /// <summary>
    /// Whether a nonlinear term, or Newton's method, has failed on a state that was only being tried.
    /// </summary>
    internal bool IsNonlinear { get; private init; } = cause == FailureCause.NonlinearSolveFailed;

    /// <summary>A term is not defined for a state. A shorter step may stay clear of that.</summary>
    internal static StepFailureException OutsideDomain(string message, string name) =>
        new(FailureCause.InvalidData, message)
        {
            IsRecoverable = true,
            IsNonlinear = true,
            ParameterName = name,
        };

    /// <summary>Passes on a value that a function of the user's returned, if it is finite.</summary>
    internal static double CheckData(double value, string what, double time) =>
        double.IsFinite(value)
            ? value
            : throw new StepFailureException(
                FailureCause.InvalidData,
                Invariant($"{what} is {value} at t = {Segment.Shown(time)}.")
            );
}
