using System.Runtime.ExceptionServices;

namespace AdaptiveTimeStepping;

/// <summary>A function of time fails somewhere within the step planned. Every process throws it at once.</summary>
/// <param name="cause">What the function threw, or null if that was in another process.</param>
internal sealed class FaultAhead(ExceptionDispatchInfo? cause) : Exception
{
    public ExceptionDispatchInfo? Cause => cause;

    /// <summary>Runs work that reads the user's functions and needs no other process.</summary>
    public static T Guard<T>(InnerProduct sums, Func<T> read)
    {
        T? result = default;
        ExceptionDispatchInfo? cause = null;
        try
        {
            result = read();
        }
        catch (Exception exception) when (exception is not (OperationCanceledException or OutOfMemoryException))
        {
            cause = ExceptionDispatchInfo.Capture(exception);
        }

        bool hasAnyFailed = sums.Largest(cause is null ? 0 : 1) > 0;
        return hasAnyFailed ? throw new FaultAhead(cause) : result!;
    }
}
