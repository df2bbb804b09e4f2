namespace AdaptiveTimeStepping;

/// <summary>
/// Where a plane that a <see cref="Coarsening{T}"/> keeps lies on the fine level, and where the dropped planes beside
/// it do, as offsets along the coarsened axis. A side with no dropped plane repeats <see cref="At"/> and has a share of
/// zero, so that the transfers need no branch.
/// </summary>
internal readonly struct PlaneOffsets(int before, int at, int after)
{
    public readonly int Before = before;
    public readonly int At = at;
    public readonly int After = after;
}
