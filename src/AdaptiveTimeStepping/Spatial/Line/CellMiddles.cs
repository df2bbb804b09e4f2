namespace AdaptiveTimeStepping;

/// <summary>The middles of the cells, where the control volumes meet.</summary>
internal sealed class CellMiddles(Mesh1D mesh) : ISites
{
    public int Count => mesh.Cells;

    public double Position(int index) => mesh.Middle(index);

    public void Sample(Func<double, double, double> data, double t, Span<double> result)
    {
        ReadOnlySpan<double> left = mesh.Nodes.AsSpan(0, result.Length),
            right = mesh.Nodes.AsSpan(1, result.Length);
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = data(0.5 * (left[i] + right[i]), t);
        }
    }
}
