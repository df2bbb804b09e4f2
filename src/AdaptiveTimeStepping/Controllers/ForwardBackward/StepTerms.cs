namespace AdaptiveTimeStepping;

/// <summary>
/// The three terms from which a <see cref="ForwardBackwardController"/> chose one step. They are NaN for the steps that
/// follow the start or a breakpoint before there is a history: one at first order, two at second.
/// </summary>
public readonly record struct StepTerms
{
    /// <summary>The time at the start of the step.</summary>
    public double Time { get; internal init; }

    /// <summary>The size of the step taken.</summary>
    public double StepSize { get; internal init; }

    /// <summary>s₁, from the change of M⁻¹A ahead.</summary>
    public double OperatorChange { get; internal init; }

    /// <summary>s₂, from the change of M⁻¹f ahead.</summary>
    public double SourceChange { get; internal init; }

    /// <summary>
    /// s₃, from the last change of the solution. <see cref="ExplicitEstimate.SecondOrderRoundTrip"/> puts its whole
    /// estimate here.
    /// </summary>
    public double SolutionChange { get; internal init; }
}
