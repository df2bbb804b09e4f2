namespace AdaptiveTimeStepping;

/// <summary>One state, at one time.</summary>
internal sealed class StillTrajectory(double[] state, double time, RunHistory history) : ITrajectory
{
    public double Start => time;

    public double End => time;

    public IReadOnlyList<double> Times { get; } = [time];

    public bool IsDense => false;

    public bool CanContinue => true;

    public RunHistory History => history;

    public int Size => state.Length;

    public void Read(double t, int offset, Span<double> result)
    {
        Timeline.Within(t, time, time, nameof(t));
        state.AsSpan(offset, result.Length).CopyTo(result);
    }
}
