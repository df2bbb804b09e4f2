namespace AdaptiveTimeStepping;

/// <summary>A piecewise polynomial y(t), given at the start and the Radau points of each interval.</summary>
internal sealed class CollocationPath(int size, RadauRule rule, CollocationPath.Interval[] intervals) : ProjectedPath
{
    public override int Size => size;

    public IReadOnlyList<Interval> Intervals => intervals;

    public override void Evaluate(double time, Span<double> coordinates)
    {
        Interval interval = At(time);
        Span<double> weights = stackalloc double[rule.Nodes.Length];
        Lagrange.Values(rule.Nodes, (time - interval.Start) / interval.Size, weights);
        VectorMath.Combine(weights, interval.Values, coordinates[..size]);
        coordinates[size..].Clear();
    }

    public void Slope(double time, Span<double> coordinates)
    {
        Interval interval = At(time);
        Span<double> weights = stackalloc double[rule.Nodes.Length];
        Lagrange.Slopes(rule.Nodes, (time - interval.Start) / interval.Size, weights);
        VectorMath.Accumulate([], 1 / interval.Size, weights, interval.Values, coordinates);
    }

    private Interval At(double time)
    {
        int low = 0;
        int high = intervals.Length - 1;
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            if (intervals[middle].Start < time)
            {
                low = middle;
            }
            else
            {
                high = middle - 1;
            }
        }

        return intervals[low];
    }

    public sealed record Interval(double Start, double Size, double[][] Values);
}
