namespace AdaptiveTimeStepping;

/// <summary>The unknowns of a run on a tensor grid.</summary>
internal sealed record GridHistory(GridLayout Layout, ITrajectory Span, double Duration, StateReader Read)
    : StateHistory(Span, Duration, Read)
{
    /// <inheritdoc cref="INodalHistory.Content"/>
    public NonlinearContent? Content { get; } = NonlinearContent.On(Layout.Lattice, Layout.Form);

    public GridProfile At(double t) => new(this, t, DataTime(t));
}
