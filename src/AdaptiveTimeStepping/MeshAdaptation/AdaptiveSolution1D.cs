namespace AdaptiveTimeStepping;

/// <summary>
/// The result of a run that adapts its mesh. <see cref="Solution1D.NodesAt"/> and <see cref="Solution1D.ValuesAt"/> give the mesh of the step
/// that holds a time. <see cref="Solution.StateAt"/> gives the values at the nodes of the equation's own grid, which every mesh contains.
/// </summary>
public sealed class AdaptiveSolution1D : Solution1D
{
    internal AdaptiveSolution1D(AdaptiveRecorder recorder)
        : base(recorder, recorder) => Steps = recorder.Steps;

    /// <summary>Every accepted step, whatever the output times are.</summary>
    public IReadOnlyList<AdaptiveStep> Steps { get; }
}
