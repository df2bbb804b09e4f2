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
        bool hasNoLaw = end.IsHeld || end.IsPeriodic || end.Condition is PinnedCondition or ZeroCurvatureCondition;
        if (form.IsNonDivergence && hasNoLaw)
        {
            return -end.Inward * MaterialAt(transport.Conductivity.Coefficient, x) * Gradient(x, side);
        }

        if (end.IsHeld || end.Condition is PinnedCondition)
        {
            return end.Inward * FluxAtEnd(transport, side) / Mesh.Area(x);
        }

        if (end.IsPeriodic)
        {
            return end.Inward * 0.5 * (FluxAtEnd(transport, Side.Left) + FluxAtEnd(transport, Side.Right));
        }

        return form.InflowAt(
            end,
            new Point(x),
            _dataTime,
            Value(x, side),
            SolutionAt(Mesh.EndCell(side), share: (int)side)
        );
    }

    public double Integral() => Integrate(null);

    public double Content()
    {
        if (history.Content is { } nonlinear)
        {
            Profile1D self = this;
            return history.Form.HasEnthalpy
                ? nonlinear.Enthalpy(Values(), LiquidFractions)
                : nonlinear.CapacityTimesValue(_dataTime, Values(), node => self.SolutionAtNode(node));
        }

        Coefficient capacity = history.Form.Capacity;
        double inside = capacity.IsUniform ? MaterialAt(capacity, Mesh.Nodes[0]) * Integral() : Integrate(capacity);
        return inside + Stores.Content(history.Form, OverEnd);
    }

    public double[] LiquidFractions() => history.LiquidFractions(t);

    // A point just beside a node reads the solution on the right of it, so only a jump of the material itself shows.
    public double MaterialAt(Coefficient material, double x)
    {
        if (!material.IsNonlinear)
        {
            return material.ValueAt(x, _dataTime);
        }

        (int cell, double share) = Mesh.ShareOf(x, Side.Right);
        return material.ValueAt(new Point(x), _dataTime, SolutionAt(cell, share));
    }

    public bool HasPointSourceBeside(int node)
    {
        Mesh1D mesh = Mesh;
        return history.Form.AtPoints.Any(integral =>
            Array.Exists(mesh.BasisAt(integral.Region.Point!.Value.X, Side.Right, null), basis =>
                basis.Node == node && basis.Weight > 0
            )
        );
    }

    /// <summary>A coefficient in the middle of a cell.</summary>
    public double InCell(NamedCoefficient data, int cell) =>
        data.Coefficient.ValueAt(new Point(Mesh.Middle(cell)), _dataTime, SolutionAt(cell, share: 0.5));

    public (double Left, double Right) Ends(int cell)
    {
        Span<double> values = stackalloc double[2];
        history.Read(t, cell, values);
        return (values[0], values[1]);
    }

    private static Side Checked(Side side) =>
        side is Side.Left or Side.Right ? side : throw Require.OutOfRange(nameof(side), (int)side, "Left or Right");

    private Func<Variable, double> SolutionAtNode(int node)
    {
        int cell = Mesh.CellBeside(node, Side.Right);
        return SolutionAt(cell, share: node - cell);
    }

    /// <summary>The values of the fields at a share of the way through a cell, and their slopes in it.</summary>
    private Func<Variable, double> SolutionAt(int cell, double share)
    {
        (INodalHistory all, double time, double width) = (history, t, Mesh.Width(cell));
        return variable =>
        {
            (double left, double right) = new Profile1D(all.Field(variable.Field), time).Ends(cell);
            return variable.IsGradient ? (right - left) / width : double.Lerp(left, right, share);
        };
    }

    private double OverEnd(BoundaryPart end) =>
        Mesh.Area(Mesh.EndPosition(end.Side)) * Value(Mesh.EndPosition(end.Side), end.Side);

    private double Integrate(Coefficient? weight) =>
        history.HasElements
            ? new GaussPoints(Mesh).Integrate(weight, _dataTime, Values())
            : ControlVolumes1D.OfAllNodes(Mesh).Quadrature.Integrate(weight, _dataTime, Values());

    // The scheme's own fluxes are extrapolated: they are continuous across layers and contacts, and exact in a steady
    // state.
    private double FluxAtEnd(Transport transport, Side side)
    {
        int cell = Mesh.EndCell(side);
        double flux = Flux(transport, cell) + PointFluxTo(side, cell);
        int next = side == Side.Left ? cell + 1 : cell - 1;

        // Values do not tell what crosses an infinite conductance.
        if (Mesh.Cells == 1 || Mesh.Laws.ContainsKey(next))
        {
            return flux;
        }

        double nextFlux = Flux(transport, next) + PointFluxTo(side, next);
        return LineGradient.Extrapolate(Mesh, Mesh.EndPosition(side), cell, flux, next, nextFlux);
    }

    /// <summary>
    /// The flux jumps at a point source. This is what the jumps between a cell and an end add to the cell's flux.
    /// </summary>
    private double PointFluxTo(Side end, int cell)
    {
        double sum = 0;
        foreach (FormIntegral integral in history.Form.AtPoints)
        {
            Point point = integral.Region.Point!.Value;
            (int own, double share) = Mesh.ShareOf(point.X, Side.Right);
            double shareOnItsLeft = Math.Clamp(own + share - cell, 0, 1);
            double weight = end == Side.Right ? shareOnItsLeft : shareOnItsLeft - 1;
            sum += weight == 0 ? 0 : weight * integral.GainAt(point, _dataTime, Value(point.X, Side.Right));
        }

        return sum;
    }

    private double Flux(Transport transport, int cell)
    {
        (double left, double right) = Ends(cell);
        double x = Mesh.Middle(cell);
        double area = Mesh.Area(x);
        double conductance = Mesh.Contacts.TryGetValue(cell, out double contact)
            ? contact * area
            : InCell(transport.Conductivity, cell) * Mesh.Shape(cell);
        double flow = InCell(transport.Velocity, cell) * area;
        double other = (InCell(transport.Flux, cell) * area) + history.CrossFlux(cell, t);
        double limited = history.Form.LimitsFlux && Mesh.Width(cell) > 0 ? area * Limited(cell) : 0;
        return CellFlux.Fitted(conductance, flow).Between(left, right) + other + limited;
    }

    /// <summary>What the <see cref="LimitedFlux"/> adds in a cell.</summary>
    private double Limited(int cell)
    {
        (Profile1D self, WeakForm form) = (this, history.Form);
        return LimitedFlux
            .Of(form, Mesh, axis: 0, history.FieldIndex)
            .ValueAt(new Point(Mesh.Middle(cell)), _dataTime, Read);

        double Read(Variable variable) =>
            LimitedFlux.CellBeside(cell, variable.Shift, form, self.Mesh, axis: 0) is int other
                ? self.SolutionAt(other, share: 0.5)(variable)
                : 0;
    }
}
