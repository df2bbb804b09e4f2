namespace AdaptiveTimeStepping;

/// <summary>
/// The fully implicit scheme, with all data at the end of the step. First order, L-stable, one solve a step; it keeps
/// positive data positive.
/// </summary>
public sealed class BackwardEuler : Scheme
{
    /// <inheritdoc/>
    public override int Order => 1;

    /// <inheritdoc/>
    public override bool IsLStable => true;

    /// <summary>False: it reads the data at the end of the step, so a jump shows in its error.</summary>
    public override bool MayMissJumps => false;

    /// <inheritdoc/>
    public override SchemeRun Start(ProblemRun problem) => new Run(StageSolver.For(problem));

    private sealed class Run(StageSolver stages) : SchemeRun
    {
        public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next) =>
            stages.Solve(step.End, shift: 1 / step.Size, state, next);
    }
}
