namespace AdaptiveTimeStepping;

/// <summary>A solution at one time, read by position. Each result reads only the nodes that it needs.</summary>
internal readonly struct Profile1D(INodalHistory history, double t)
{
    // Data that differ by more than this share on the two sides of a node jump there.
    private const double Jump = 1e-6;

    private readonly double _dataTime = history.DataTime(t);

    public Mesh1D Mesh { get; } = history.MeshAt(t);

    private Diffusion1D Equation => history.Equation;

    public double[] Values()
    {
        double[] values = new double[Mesh.Nodes.Length];
        history.Read(t, 0, values);
        return values;
    }

    public double Value(double x, Side side)
    {
        (int cell, x) = Mesh.Locate(x, Checked(side));
        (double left, double right) = Ends(cell);
        double share = (x - Mesh.Nodes[cell]) / (Mesh.Nodes[cell + 1] - Mesh.Nodes[cell]);
        return share <= 0.5 ? left + (share * (right - left)) : right - ((1 - share) * (right - left));
    }

    /// <summary>The line through the slopes at the middles of two cells of the same material.</summary>
    public double Gradient(double x, Side side)
    {
        (int cell, x) = Mesh.Locate(x, Checked(side));
        double slope = Slope(cell);
        if (Mesh.Area(x) == 0)
        {
            return 0;
        }

        bool hasLeft = IsSmoothAt(cell),
            hasRight = IsSmoothAt(cell + 1);
        int other = hasLeft && (!hasRight || x < Mesh.Middle(cell)) ? cell - 1 : cell + 1;
        return hasLeft || hasRight ? OnLine(x, cell, slope, other, Slope(other)) : slope;
    }

    public double Inflow(Side side)
    {
        (Boundary condition, double inward) = Checked(side) == Side.Left ? (Equation.Left, 1) : (Equation.Right, -1);
        double x = Mesh.Nodes[Mesh.EndNode(side)],
            value = Value(x, side);
        return condition.Kind switch
        {
            BoundaryKind.Flux => condition.Value.ValueAt(x, _dataTime),
            BoundaryKind.Robin => condition.Transfer.ValueAt(x, _dataTime)
                * (condition.Value.ValueAt(x, _dataTime) - value),
            BoundaryKind.Outflow => inward * Equation.Velocity.ValueAt(x, _dataTime) * value,
            BoundaryKind.Periodic => inward * 0.5 * (FluxAtEnd(Side.Left) + FluxAtEnd(Side.Right)),
            _ => inward * FluxAtEnd(side) / Mesh.Area(x),
        };
    }

    public double Integral() =>
        history.HasElements
            ? new GaussPoints(Mesh).Integral(1, _dataTime, Values())
            : VectorMath.LocalDot(Mesh.Volumes, Values());

    public double Content()
    {
        double[] values = Values();
        if (history.HasElements)
        {
            return new GaussPoints(Mesh).Integral(Equation.Capacity, _dataTime, values);
        }

        Func<double, double, double> capacity = Equation.Capacity.ValueAt;
        for (int i = 0; i < values.Length; i++)
        {
            values[i] *= Mesh.Mean(i, capacity, _dataTime);
        }

        return VectorMath.LocalDot(Mesh.Volumes, values);
    }

    private static Side Checked(Side side) =>
        side is Side.Left or Side.Right ? side : throw Require.OutOfRange(nameof(side), (int)side, "Left or Right");

    // The scheme's own fluxes are extrapolated: they are continuous across layers and contacts, and exact in a steady state.
    private double FluxAtEnd(Side side)
    {
        (int cell, int next) = side == Side.Left ? (0, 1) : (Mesh.Cells - 1, Mesh.Cells - 2);
        return Mesh.Cells == 1
            ? Flux(cell)
            : OnLine(Mesh.Nodes[Mesh.EndNode(side)], cell, Flux(cell), next, Flux(next));
    }

    private double OnLine(double x, int cell, double value, int other, double otherValue) =>
        value + ((otherValue - value) * (x - Mesh.Middle(cell)) / (Mesh.Middle(other) - Mesh.Middle(cell)));

    private double Flux(int cell)
    {
        (double left, double right) = Ends(cell);
        return CellFlux.Of(Equation, Mesh, cell, _dataTime).Between(left, right);
    }

    private double Slope(int cell)
    {
        (double left, double right) = Ends(cell);
        return (right - left) / Mesh.Width(cell);
    }

    private (double Left, double Right) Ends(int cell)
    {
        Span<double> values = stackalloc double[2];
        history.Read(t, cell, values);
        return (values[0], values[1]);
    }

    private bool IsSmoothAt(int node)
    {
        if (node == 0 || node == Mesh.Cells || Mesh.Width(node - 1) == 0 || Mesh.Width(node) == 0)
        {
            return false;
        }

        foreach (
            Coefficient data in (ReadOnlySpan<Coefficient>)
                [Equation.Conductivity, Equation.Velocity, Equation.Capacity, Equation.Reaction, Equation.Source]
        )
        {
            double before = data.ValueAt(Mesh.Before(node), _dataTime),
                after = data.ValueAt(Mesh.After(node), _dataTime);
            if (Math.Abs(after - before) > Jump * Math.Max(Math.Abs(before), Math.Abs(after)))
            {
                return false;
            }
        }

        return true;
    }
}
