namespace AdaptiveTimeStepping;

/// <summary>
/// A leaf of the formula of a flux: the distance between nodes along its axis, which the sites supply.
/// </summary>
internal sealed record NodeSpacing : Formula
{
    public override double ValueAt(Point point, double t, Func<Variable, double> solution) =>
        throw new NotSupportedException();
}
