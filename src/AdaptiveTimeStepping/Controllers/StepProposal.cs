namespace AdaptiveTimeStepping;

/// <summary>The step that a controller asks for.</summary>
/// <param name="Size">Its size.</param>
/// <param name="Order">Its order; null for the scheme's highest.</param>
public readonly record struct StepProposal(double Size, int? Order = null);
