namespace AdaptiveTimeStepping;

/// <summary>The side of zero on which an event's condition was last seen.</summary>
/// <param name="Sign">1 or −1; 0 until the condition first differs from zero.</param>
/// <param name="DeadBand">
/// What is added to the condition while it lingers near the zero that it has just crossed, so that a change of mesh
/// cannot carry it back. It is 0 on a fixed mesh.
/// </param>
internal readonly record struct EventSide(int Sign, double DeadBand);
