namespace AdaptiveTimeStepping;

/// <summary>One occurrence of an event.</summary>
/// <param name="Event">The event.</param>
/// <param name="Time">When it occurred.</param>
/// <param name="Direction">Whether its function was rising or falling.</param>
public readonly record struct EventOccurrence(SolverEvent Event, double Time, EventDirection Direction);
