namespace AdaptiveTimeStepping;

/// <summary>
/// Reads the unknowns at a time, from an offset on: from a run's record, or from a stepper's present state.
/// </summary>
internal delegate void StateReader(double t, int offset, Span<double> result);
