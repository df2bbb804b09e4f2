namespace AdaptiveTimeStepping;

/// <summary>The unknowns of one field of a run.</summary>
/// <param name="whole">The run.</param>
/// <param name="indices">The rising places of the field's unknowns among all.</param>
/// <param name="read">Reads the unknowns of all fields at a time, from an offset on.</param>
internal sealed class FieldTrajectory(ITrajectory whole, int[] indices, StateReader read) : ITrajectory
{
    public double Start => whole.Start;

    public double End => whole.End;

    public IReadOnlyList<double> Times => whole.Times;

    public bool IsDense => whole.IsDense;

    public RunHistory History => whole.History;

    public IReadOnlyList<EventOccurrence> Events => whole.Events;

    public int Size => indices.Length;

    public int? Field { get; init; }

    // One unknown at a time, because those in between belong to other fields and may not have been kept.
    public void Read(double t, int offset, Span<double> result)
    {
        if (result.IsEmpty)
        {
            read(t, 0, result);
        }

        for (int i = 0; i < result.Length; i++)
        {
            read(t, indices[offset + i], result.Slice(i, 1));
        }
    }
}
