using System.Runtime.InteropServices;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>A run could not go on. What it computed until then is in <see cref="PartialSolution"/>.</summary>
public sealed class SolverException : Exception
{
    internal SolverException(FailureCause cause, string message, double stepSize, Solution partial, Exception? inner)
        : base(message, inner)
    {
        Cause = cause;
        Time = partial.End;
        StepSize = stepSize;
        PartialSolution = partial;
    }

    /// <summary>The kind of failure.</summary>
    public FailureCause Cause { get; }

    /// <summary>The time reached.</summary>
    public double Time { get; }

    /// <summary>The size of the step that failed.</summary>
    public double StepSize { get; }

    /// <summary>The solution up to <see cref="Time"/>, of the type that the run would have returned.</summary>
    public Solution PartialSolution { get; }

    /// <summary>
    /// For <see cref="FailureCause.NodeLimit"/>, an estimate of the tolerance that the nodes allowed can meet at
    /// <see cref="Time"/>; otherwise null.
    /// </summary>
    public double? ReachableAccuracy { get; private init; }

    /// <summary>What the caller of a run is to see of an exception from within it.</summary>
    internal static Exception From(Exception exception, double stepSize, Solution partial)
    {
        if (exception is OperationCanceledException canceled)
        {
            return new SolverCanceledException(partial, canceled.CancellationToken);
        }

        (FailureCause cause, string what, Exception? inner) = exception switch
        {
            StepFailureException failure => (failure.Cause, failure.Message, failure.InnerException),
            NodeLimitFailure => (FailureCause.NodeLimit, exception.Message, null),
            ExternalException => (FailureCause.NativeError, exception.Message, exception),
            _ => (FailureCause.CallbackException, DescribeCallback(exception), exception),
        };
        return new SolverException(
            cause,
            $"{what} {Where(partial, stepSize)} {Remedy(cause, partial)}",
            stepSize,
            partial,
            inner
        )
        {
            ReachableAccuracy = (exception as NodeLimitFailure)?.Accuracy,
        };
    }

    internal static string Remedy(FailureCause cause) =>
        cause switch
        {
            FailureCause.InvalidData => "Check what that function returns there.",
            FailureCause.CallbackException => "The inner exception shows where it was thrown.",
            FailureCause.SingularMatrix =>
                "Check that every unknown has a capacity or is tied to one that has, or to a boundary value.",
            FailureCause.LinearSolveFailed => "Allow more iterations, or choose another LinearSolver.",
            FailureCause.BlowUp => "Check the signs of A and of the reaction: the equation is M u′ + A u = f.",
            FailureCause.StepUnderflow => "The data or the solution may be unbounded there. "
                + "If they only jump, add the time to Breakpoints; otherwise loosen the tolerances.",
            FailureCause.NonlinearSolveFailed => "The equation may have no solution beyond that time. "
                + "If a term jumps as u changes, give it a steep slope. "
                + "If a capacity falls to zero, add a small one.",
            FailureCause.NodeLimit => "Loosen the tolerance or raise NodeLimit.",
            FailureCause.EventLoop =>
                "Give the switch a dead band, or let the change move the state away from the event's zero.",
            FailureCause.MemoryLimit => "Keep less, with OutputTimes, Outputs or OnOutput, or raise MemoryLimit.",
            FailureCause.OtherProcess => "That process's own error gives the cause.",
            FailureCause.NativeError => "Check the options given to that library.",
            FailureCause.CheckpointFailed => "The last good checkpoint is still there.",
            _ => "Raise StepLimit, loosen the tolerances or choose a scheme of higher order.",
        };

    private static string Remedy(FailureCause cause, Solution partial) =>
        cause == FailureCause.BlowUp && partial.Trajectory.History.Work.IsNonlinear
            ? "If the model should not run away, check the signs of Source and Reaction."
            : Remedy(cause);

    private static string DescribeCallback(Exception exception) =>
        $"A callback threw {exception.GetType().Name}: {exception.Message.TrimEnd('.')}.";

    private static string Where(Solution partial, double stepSize)
    {
        int step = partial.Statistics.AcceptedSteps + 1;
        return Invariant($"The run stopped at t = {partial.End}, in step {step} of size {stepSize:G3}.");
    }
}
