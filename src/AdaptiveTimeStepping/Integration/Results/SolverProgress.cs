namespace AdaptiveTimeStepping;

/// <summary>How far a run has come.</summary>
/// <param name="Time">The time reached.</param>
/// <param name="Fraction">The share of the span that is done, from 0 to 1.</param>
/// <param name="AcceptedSteps">The steps taken.</param>
public readonly record struct SolverProgress(double Time, double Fraction, int AcceptedSteps);
