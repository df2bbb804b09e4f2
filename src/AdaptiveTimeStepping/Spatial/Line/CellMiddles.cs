namespace AdaptiveTimeStepping;

/// <summary>The middles of the cells, where the control volumes meet.</summary>
internal sealed class CellMiddles(Mesh1D mesh) : LineSites
{
    public override int Count => mesh.Cells;

    protected override double Position(int index) => mesh.Middle(index);

    protected override void Sample(Func<double, double, double> data, double t, Span<double> result)
    {
        ReadOnlySpan<double> left = mesh.Nodes.AsSpan(0, result.Length);
        ReadOnlySpan<double> right = mesh.Nodes.AsSpan(1, result.Length);
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = data(0.5 * (left[i] + right[i]), t);
        }
    }
}
