namespace AdaptiveTimeStepping;

/// <summary>Equal steps with no error test. A step is cut short only to land on a breakpoint or the end.</summary>
/// <param name="step">The step size.</param>
public sealed class FixedStepController(double step) : StepController
{
    /// <summary>The step size.</summary>
    public double Step { get; } = Require.Positive(step);

    /// <inheritdoc/>
    public override ControllerRun Start(ProblemRun problem, Scheme scheme, SchemeRun attempts) => new Run(Step);

    private sealed class Run(double size) : ControllerRun
    {
        public override StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state) => new(size);
    }
}
