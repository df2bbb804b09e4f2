namespace AdaptiveTimeStepping;

/// <summary>The unknowns of one field of a run.</summary>
/// <param name="whole">The run.</param>
/// <param name="indices">The rising places of the field's unknowns among all.</param>
/// <param name="read">Reads the unknowns of all fields at a time, from an offset on.</param>
internal sealed class FieldTrajectory(ITrajectory whole, int[] indices, Action<double, int, Span<double>> read) : ITrajectory
{
    public double Start => whole.Start;

    public double End => whole.End;

    public IReadOnlyList<double> Times => whole.Times;

    public bool IsDense => whole.IsDense;

    public RunHistory History => whole.History;

    public int Size => indices.Length;

    public void Read(double t, int offset, Span<double> result)
    {
        ReadOnlySpan<int> places = indices.AsSpan(offset, result.Length);
        (int first, int length) = places.IsEmpty ? (0, 0) : (places[0], places[^1] - places[0] + 1);
        using var stretch = new Borrowed(length);
        Span<double> values = stretch.Span;
        read(t, first, values);
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = values[places[i] - first];
        }
    }
}
