namespace AdaptiveTimeStepping;

/// <summary>
/// Follows a run for the sake of its results, while the user's functions still answer as the run sees them.
/// </summary>
internal interface IRunWatcher
{
    /// <summary>The run has passed from one time to another, between which the data do not jump.</summary>
    void NoteStep(double first, double last);

    /// <summary>A dose, an event or the caller may have changed the state.</summary>
    void NoteStateChange();
}
