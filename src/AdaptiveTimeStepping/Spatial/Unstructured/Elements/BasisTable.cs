namespace AdaptiveTimeStepping;

/// <summary>The Lagrange functions of one degree and their gradients, at some points of a reference element.</summary>
internal sealed class BasisTable
{
    private readonly double[] _values;
    private readonly Vector3D[] _slopes;
    private readonly int _nodes;

    public BasisTable(ElementShape shape, int degree, Vector3D[] points)
    {
        _nodes = shape.NodeCount(degree);
        _values = new double[points.Length * _nodes];
        _slopes = new Vector3D[_values.Length];
        for (int point = 0; point < points.Length; point++)
        {
            int first = point * _nodes;
            ElementBasis.Lagrange(shape, degree, points[point], _values.AsSpan(first), _slopes.AsSpan(first));
        }
    }

    public ReadOnlySpan<double> Values(int point) => _values.AsSpan(point * _nodes, _nodes);

    public ReadOnlySpan<Vector3D> Slopes(int point) => _slopes.AsSpan(point * _nodes, _nodes);
}
