namespace AdaptiveTimeStepping;

/// <summary>A run was cancelled. What it computed until then is in <see cref="PartialSolution"/>.</summary>
public sealed class SolverCanceledException : OperationCanceledException
{
    internal SolverCanceledException(Solution partial, CancellationToken token)
        : base(FormattableString.Invariant($"The run was cancelled at t = {partial.End}."), token) =>
        PartialSolution = partial;

    /// <summary>The solution so far, of the type that the run would have returned.</summary>
    public Solution PartialSolution { get; }
}
