namespace AdaptiveTimeStepping;

/// <summary>A solution at one time, read by position. Each result reads only the nodes that it needs.</summary>
internal readonly struct Profile1D(INodalHistory history, double t) : ILineSection
{
    private readonly double _dataTime = history.DataTime(t);

    public Mesh1D Mesh { get; } = history.MeshAt(t);

    public Coefficient[] Materials => history.Materials;

    public double[] Values()
    {
        double[] values = new double[Mesh.Nodes.Length];
        history.Read(t, 0, values);
        return values;
    }

    public double Value(double x, Side side)
    {
        (int cell, double share) = Mesh.ShareOf(x, Checked(side));
        (double left, double right) = Ends(cell);

        // From the nearer node, so that the value at either node is exact.
        return share <= 0.5 ? left + (share * (right - left)) : right - ((1 - share) * (right - left));
    }

    public double Gradient(double x, Side side) => LineGradient.At(this, x, Checked(side));

    /// <summary>
    /// The flux per unit area into one end: by its condition's law if there is one, and else from the cells.
    /// </summary>
    public double Inflow(Side side)
    {
        WeakForm form = history.Form;
        BoundaryPart end = form.End(0, Checked(side));
        Transport transport = form.Transports[0];
        double x = Mesh.EndPosition(side);
        if (end.IsHeld)
        {
            return end.Inward * FluxAtEnd(transport, side) / Mesh.Area(x);
        }

        if (end.IsPeriodic)
        {
            return end.Inward * 0.5 * (FluxAtEnd(transport, Side.Left) + FluxAtEnd(transport, Side.Right));
        }

        return form.InflowAt(end, new Point(x), _dataTime, Value(x, side));
    }

    public double Integral() => Integrate(null);

    public double Content()
    {
        Coefficient capacity = history.Form.Capacity;
        return capacity.IsUniform ? MaterialAt(capacity, Mesh.Nodes[0]) * Integral() : Integrate(capacity);
    }

    public double MaterialAt(Coefficient material, double x) => material.ValueAt(x, _dataTime);

    public (double Left, double Right) Ends(int cell)
    {
        Span<double> values = stackalloc double[2];
        history.Read(t, cell, values);
        return (values[0], values[1]);
    }

    private static Side Checked(Side side) =>
        side is Side.Left or Side.Right ? side : throw Require.OutOfRange(nameof(side), (int)side, "Left or Right");

    private double Integrate(Coefficient? weight) =>
        history.HasElements
            ? new GaussPoints(Mesh).Integrate(weight, _dataTime, Values())
            : ControlVolumes1D.OfAllNodes(Mesh).Quadrature.Integrate(weight, _dataTime, Values());

    // The scheme's own fluxes are extrapolated: they are continuous across layers and contacts, and exact in a steady
    // state.
    private double FluxAtEnd(Transport transport, Side side)
    {
        int cell = Mesh.EndCell(side);
        double flux = Flux(transport, cell);
        if (Mesh.Cells == 1)
        {
            return flux;
        }

        int next = side == Side.Left ? cell + 1 : cell - 1;
        return LineGradient.Extrapolate(Mesh, Mesh.EndPosition(side), cell, flux, next, Flux(transport, next));
    }

    private double Flux(Transport transport, int cell)
    {
        (double left, double right) = Ends(cell);
        double x = Mesh.Middle(cell);
        double area = Mesh.Area(x);
        double conductance = Mesh.Contacts.TryGetValue(cell, out double contact)
            ? contact * area
            : MaterialAt(transport.Conductivity.Coefficient, x) * Mesh.Shape(cell);
        double flow = MaterialAt(transport.Velocity.Coefficient, x) * area;
        return CellFlux.Fitted(conductance, flow).Between(left, right) + history.CrossFlux(cell, t);
    }
}
