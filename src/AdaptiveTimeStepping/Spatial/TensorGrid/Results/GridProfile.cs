namespace AdaptiveTimeStepping;

/// <summary>
/// A solution on a tensor grid at one time, read by position. Each result reads only the nodes that it needs.
/// </summary>
internal sealed class GridProfile(GridHistory history, double t, double dataTime)
{
    private readonly NodalStates.Reader _states = history.Layout.States.At(dataTime, history.Layout.Form);

    public GridHistory History => history;

    public GridLayout Layout => history.Layout;

    /// <summary>The time at which to read the user's functions.</summary>
    public double DataTime => dataTime;

    public double Value(Node node)
    {
        int unknown = Layout.UnknownAt(node);
        if (unknown < 0)
        {
            return Layout.HeldValue(node, dataTime);
        }

        double state = 0;
        history.Read(t, unknown, new Span<double>(ref state));
        return ValueOf(node, unknown, state);
    }

    /// <summary>The field that a <see cref="Variable"/> names, at the same time.</summary>
    public GridProfile Field(int index) =>
        history.Context.IsOwn(index) ? this : ((GridHistory)history.Context.All[index]).At(t);

    /// <summary>The value of each field at a node.</summary>
    public Func<Variable, double> SolutionAt(Node node)
    {
        double own = Value(node);
        return variable => history.Context.IsOwn(variable.Field) ? own : Field(variable.Field).Value(node);
    }

    /// <summary>A coefficient at a point, for the solution there.</summary>
    public double Read(Coefficient data, Point point) =>
        data.ValueAt(point, dataTime, variable => Field(variable.Field).Value(point));

    public double Value(Point point) => Layout.Corners(point).Sum(corner => corner.Weight * Value(corner.Node));

    public double[] Values() => AtNodes(ValueOf);

    public double[] LiquidFractions()
    {
        Melting melting = Layout.States.Melting ?? throw Melting.Missing();
        return AtNodes((_, unknown, state) => melting.FractionOf(unknown, state));
    }

    private double ValueOf(Node node, int unknown, double state) =>
        _states.ValueOf(Layout.IndexOf(node), unknown, state);

    private double[] AtNodes(Func<Node, int, double, double> fromState)
    {
        double[] values = GC.AllocateUninitializedArray<double>(Layout.NodeCount);
        using var state = new Borrowed(Layout.Count);
        history.Read(t, 0, state.Span);
        for (int i = 0; i < values.Length; i++)
        {
            Node node = Layout.NodeOf(i);
            int unknown = Layout.UnknownAt(node);
            values[i] = fromState(node, unknown, unknown >= 0 ? state.Span[unknown] : Layout.HeldValue(node, dataTime));
        }

        return values;
    }

    /// <summary>The gradient of the one-dimensional profile through a point along an axis.</summary>
    public double Gradient(Point point, int axis) =>
        LineGradient.At(new GridLine(this, point, Layout.Axes[axis]), point[axis], Side.Right);

    public double Inflow(Face face)
    {
        if ((uint)face >= 2 * Layout.Dimensions)
        {
            string message = $"face must be a face of a grid in {Point.Names(Layout.Dimensions)}, but is {face}.";
            throw new ArgumentOutOfRangeException(nameof(face), message);
        }

        return Layout.Form.Boundaries.Where(part => part.Face == face).Sum(new FaceBalance(this).Inflow);
    }

    public double Inflow(string part)
    {
        Require.NotNull(part);
        string known = Layout.Equation.FaceParts is []
            ? "there are none"
            : $"those are {Zone.Quote(Layout.Equation.FaceParts.Select(given => given.Name))}";
        BoundaryPart found = Array.Find(Layout.Form.Boundaries, given => given.Patch?.Name == part)
            ?? throw Require.Must(nameof(part), $"name one of the FaceParts, but is \"{part}\", and {known}");
        return new FaceBalance(this).Inflow(found);
    }

    public double Integral() => Integrate(null);

    public double Content()
    {
        if (history.Content is not { } nonlinear)
        {
            return Integrate(Layout.Form.Capacity) + Stores.Content(Layout.Form, new FaceBalance(this).Integral);
        }

        double[] values = Values();
        return Layout.Form.HasEnthalpy
            ? nonlinear.Enthalpy(values, LiquidFractions)
            : nonlinear.CapacityTimesValue(dataTime, values, node => SolutionAt(Layout.NodeOf(node)));
    }

    private double Integrate(Coefficient? weight)
    {
        GridSites allNodes = Layout.Sites(axis =>
            [.. Enumerable.Range(0, axis.Nodes).Select(node => axis.Beside(node, wraps: false))]
        );
        return new LumpedQuadrature(allNodes, allNodes.Weights).Integrate(weight, dataTime, Values());
    }
}
