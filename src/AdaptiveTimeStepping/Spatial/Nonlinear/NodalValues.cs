namespace AdaptiveTimeStepping;

/// <summary>The values of each field at the nodes that its terms use, in one run.</summary>
internal sealed class NodalValues(NonlinearField[] fields, NodeMap[] usedNodes)
{
    private readonly bool[] _heldValuesVary = Array.ConvertAll(fields, field => field.Form.HeldValuesVary);

    private readonly double[][] _held = Array.ConvertAll(fields, field => new double[field.HeldNodes.Length]);
    private double? _heldTime;

    public double[][] Fields { get; } = VectorMath.Allocate(fields.Length, fields[0].AllNodes.NodeCount);

    public void Set(double time, ReadOnlySpan<double> values)
    {
        for (int i = 0; i < fields.Length; i++)
        {
            usedNodes[i].Read(values, Fields[i]);
            bool isOutdated = _heldTime is null || (_heldValuesVary[i] && time != _heldTime);
            int[] nodes = fields[i].HeldNodes;
            for (int k = 0; k < nodes.Length; k++)
            {
                _held[i][k] = isOutdated ? fields[i].Domain.HeldValue(nodes[k], time) : _held[i][k];
                Fields[i][nodes[k]] = _held[i][k];
            }
        }

        _heldTime = time;
    }
}
