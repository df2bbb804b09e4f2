using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Thrown by an integrator whose mesh would need more nodes than are allowed.</summary>
/// <param name="tolerance">What was asked for.</param>
/// <param name="maxNodes">The limit.</param>
/// <param name="accuracy">The tolerance that can be met within the limit.</param>
internal sealed class NodeLimitFailure(double tolerance, int maxNodes, double accuracy)
    : Exception(
        Invariant($"The tolerance {tolerance} needs more than NodeLimit = {maxNodes} nodes, ")
            + Invariant($"with which the accuracy reached is about {RoundUp(accuracy):0.0e+0}.")
    )
{
    public double Accuracy => accuracy;

    // Up to two digits, so that the figure in the message is not refused in its turn.
    private static double RoundUp(double value)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(value)) - 1);
        return unit > 0 && double.IsFinite(unit) ? Math.Ceiling(value / unit) * unit : value;
    }
}
