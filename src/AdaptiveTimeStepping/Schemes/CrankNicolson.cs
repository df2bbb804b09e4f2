namespace AdaptiveTimeStepping;

/// <summary>
/// The symmetric scheme. Second order, A-stable, one solve a step; it hardly damps stiff modes, so large steps ring on
/// rough data.
/// </summary>
public sealed class CrankNicolson : Scheme
{
    /// <inheritdoc/>
    public override int Order => 2;

    /// <inheritdoc/>
    public override bool MayMissJumps => false;

    /// <inheritdoc/>
    public override SchemeRun Start(ProblemRun problem) => new Run(Require.NotNull(problem));

    private sealed class Run(ProblemRun problem) : SchemeRun
    {
        private readonly StageSolver _stages = StageSolver.For(problem);

        // Boundary values enter f multiplied by entries of A. So if A varies, both are read at the middle of the step.
        private readonly bool _averagesSource = problem.Problem.Stiffness.Dependence == TimeDependence.Constant;

        public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next) =>
            _stages.SolveMidpoint(step, _averagesSource, state, next);
    }
}
