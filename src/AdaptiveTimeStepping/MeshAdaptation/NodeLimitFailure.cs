using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Thrown within <see cref="AdaptiveRecorder.Run"/> when a mesh would grow beyond <see cref="AdaptiveOptions.MaxNodes"/>.</summary>
/// <param name="tolerance">What was asked for.</param>
/// <param name="maxNodes">The limit.</param>
/// <param name="accuracy">The tolerance that can be met within the limit.</param>
internal sealed class NodeLimitFailure(double tolerance, int maxNodes, double accuracy)
    : Exception(Invariant($"The tolerance {tolerance} needs more than MaxNodes = {maxNodes} nodes, with which the accuracy reached is about {accuracy:0.0e+0}."))
{
    public double Accuracy => accuracy;
}
