namespace AdaptiveTimeStepping;

/// <summary>A solution on a tensor grid at one time, read by position. Each result reads only the nodes that it needs.</summary>
internal sealed class GridProfile(GridHistory history, double t, double dataTime)
{
    public GridHistory History => history;

    public GridLayout Layout => history.Layout;

    /// <summary>The time at which to read the user's functions.</summary>
    public double DataTime => dataTime;

    public double Value(Node node)
    {
        int unknown = Layout.At(node);
        double value = 0;
        if (unknown < 0)
        {
            return Layout.Prescribed(node, dataTime);
        }

        history.Read(t, unknown, new Span<double>(ref value));
        return value;
    }

    public double Value(Point point) => Layout.Corners(point).Sum(corner => corner.Weight * Value(corner.Node));

    public double[] Values()
    {
        double[] values = GC.AllocateUninitializedArray<double>(Layout.NodeCount);
        using var state = new Borrowed(Layout.Count);
        history.Read(t, 0, state.Span);
        for (int i = 0; i < values.Length; i++)
        {
            Node node = Layout.NodeOf(i);
            values[i] = Layout.At(node) is >= 0 and int unknown
                ? state.Span[unknown]
                : Layout.Prescribed(node, dataTime);
        }

        return values;
    }

    /// <summary>The gradient of the one-dimensional profile through a point along an axis.</summary>
    public double Gradient(Point point, int axis) =>
        new Profile1D(new GridLine(this, point, Layout.Axes[axis]), t).Gradient(point[axis], Side.Right);

    public double Inflow(Face face) =>
        (uint)face < 2 * Layout.Dimensions
            ? new FaceBalance(this).Inflow(Layout.Axes[(int)face / 2], (Side)((int)face % 2))
            : throw new ArgumentOutOfRangeException(
                nameof(face),
                $"face must be a face of a grid in {Point.Names(Layout.Dimensions)}, but is {face}."
            );

    /// <summary>∫ weight · u over the domain; no weight means 1.</summary>
    public double Integral(Coefficient? weight = null)
    {
        GridSites volumes = Layout.Sites(axis =>
            [.. Enumerable.Range(0, axis.Nodes).Select(node => axis.Beside(node, wraps: false))]
        );
        double[] values = Values();
        if (weight is not null)
        {
            using var means = new Borrowed(values.Length);
            volumes.Sample(weight.ValueAt, dataTime, means.Span);
            System.Numerics.Tensors.TensorPrimitives.Multiply(values, means.Span, values);
        }

        return VectorMath.LocalDot(volumes.Weights, values);
    }
}
