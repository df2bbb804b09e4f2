using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// A projection reads the data far ahead. If that fails, the run first goes as near to the fault as it can, by halving
/// the distance, so that the solution before it is kept.
/// </summary>
internal sealed class FaultApproach(ProblemRun problem)
{
    // The fault is thrown once the run is within this share of the segment from it.
    private const double Nearest = 1e-4;

    private FaultAhead? _fault;
    private double _failsBy;

    /// <summary>Whether a shorter step may avoid an exception that planning a step has thrown.</summary>
    public bool CanRetreatFrom(Exception exception) =>
        exception switch
        {
            FaultAhead => true,
            OperationCanceledException or OutOfMemoryException or ExternalException => false,

            // Grading a step reads ahead too, but among sums, where other processes could not follow a retreat.
            _ => !problem.Problem.InnerProduct.IsDistributed,
        };

    /// <summary>Learns that the data fail at or before <paramref name="time"/>.</summary>
    public void NoteFault(Exception exception, double time)
    {
        _fault = exception as FaultAhead ?? new FaultAhead(ExceptionDispatchInfo.Capture(exception));
        _failsBy = time;
    }

    /// <summary>Shortens a step to half the way to a known fault, or throws the fault if the run is near it.</summary>
    public double Limit(double time, double size)
    {
        if (_fault is null)
        {
            return size;
        }

        if (_failsBy - time < Nearest * problem.Duration)
        {
            // A process whose own data are sound learns here that another has failed.
            _fault.Cause?.Throw();
            problem.Problem.InnerProduct.Agree();
        }

        return Math.Min(size, (_failsBy - time) / 2);
    }
}
