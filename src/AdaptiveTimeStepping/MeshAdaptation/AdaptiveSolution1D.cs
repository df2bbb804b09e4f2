namespace AdaptiveTimeStepping;

/// <summary>
/// The result of a run that adapts its mesh. <see cref="Solution1D.NodesAt"/> and <see cref="Solution1D.ValuesAt"/>
/// give the mesh of the step that holds a time. <see cref="Solution.StateAt"/> gives the values at the nodes of the
/// equation's own grid, which every mesh contains.
/// </summary>
public sealed class AdaptiveSolution1D : Solution1D
{
    internal AdaptiveSolution1D(AdaptiveTrajectory trajectory, IReadOnlyList<AdaptiveStep> steps)
        : base(trajectory, trajectory) => Steps = steps;

    /// <summary>Every accepted step, whatever the output times are.</summary>
    public IReadOnlyList<AdaptiveStep> Steps { get; }

    /// <summary>
    /// Solves on from the last mesh and its values, by the same method and with the same node limit, and returns the
    /// new part. The tolerance, which stays the same, bounds the error that the new part adds.
    /// </summary>
    /// <param name="end">The new end.</param>
    /// <param name="options">
    /// By default, those of this run; if they have output times, the new end is the only one. Any given replace them
    /// all, and may set only what <see cref="AdaptiveOptions"/> has too.
    /// </param>
    public override AdaptiveSolution1D Continue(double end, SolverOptions? options = null) =>
        (AdaptiveSolution1D)base.Continue(end, options);
}
