namespace AdaptiveTimeStepping;

/// <summary>A solution on a mesh at one time, read by position. A point reads only the nodes that it needs.</summary>
internal sealed class MeshProfile(MeshHistory history, double t, double dataTime)
{
    private readonly MeshLayout _layout = history.Layout;
    private readonly NodalStates.Reader _states = history.Layout.States.At(dataTime, history.Form);

    public MeshHistory History => history;

    /// <summary>The time at which to read the user's functions.</summary>
    public double DataTime => dataTime;

    /// <summary>The scheme's own u at every node, of which balances are made.</summary>
    public double[] Values => field ??= AtNodes(ValueOf);

    /// <summary>The same for every field of the run.</summary>
    public double[][] Fields => field ??= [.. Enumerable.Range(0, history.Context.Count).Select(ValuesOfField)];

    private MeshSpace Space => _layout.Space;

    /// <param name="point">The position.</param>
    /// <param name="coordinates">How many the caller gave.</param>
    public double Value(Point point, int coordinates) =>
        Shown(Space.BasisAt(Locate(point, coordinates)).Sum(share => share.Weight * Shown(Value(share.Node))));

    /// <inheritdoc cref="Value(Point, int)"/>
    public Vector3D Gradient(Point point, int coordinates) =>
        Space.GradientAt(Locate(point, coordinates), node => Shown(Value(node)));

    /// <summary>The values of the field that a <see cref="Variable"/> names.</summary>
    public double[] ValuesOf(Variable variable) =>
        history.Context.IsOwn(variable.Field) ? Values : Fields[variable.Field];

    public double[] ShownValues() => Array.ConvertAll(Values, Shown);

    public double[] LiquidFractions()
    {
        Melting melting = _layout.States.Melting ?? throw Melting.Missing();
        return AtNodes((node, state) => melting.FractionOf(_layout.Unknowns.At[node], state));
    }

    public double Inflow(string boundary) => history.Boundary(boundary).Inflow(this);

    public double Integral(string? region = null) => VectorMath.LocalDot(history.Region(region).Weights, Values);

    public double Mean(string? region) => Shown(Integral(region) / history.Region(region).Volume);

    /// <summary>The node of a region with the greatest value, or with the least if the sign is −1.</summary>
    public (double Value, double X, double Y, double Z) Extreme(int sign, string? region)
    {
        int node = history.Region(region).Nodes.MaxBy(node => sign * Values[node]);
        (double x, double y, double z) = Space.Positions[node].ToTuple();
        return (Shown(Values[node]), x, y, z);
    }

    public double Content()
    {
        if (history.Form.HasNonlinearStorage)
        {
            return history.Form.HasEnthalpy
                ? history.Content.Enthalpy(Values, LiquidFractions)
                : history.Content.CapacityTimesValue(dataTime, Values, node => variable => ValuesOf(variable)[node]);
        }

        using var capacities = new Borrowed(_layout.Interior.Count);
        _layout.Interior.SampleWhole(history.Form.Capacity, dataTime, capacities.Span);
        double inside = VectorMath.LocalDot(
            _layout.Interior.NodalShares(new Samples(capacities.Span), _layout.IsLumped),
            Values
        );
        return inside + Stores.Content(history.Form, IntegralOver);
    }

    private double IntegralOver(BoundaryPart part) =>
        VectorMath.LocalDot(
            new MeshSites(Space, _layout.SidesOf(part)).NodalShares(new Samples(1), isLumped: true),
            Values
        );

    private double[] ValuesOfField(int field) =>
        history.Context.IsOwn(field) ? Values : ((MeshHistory)history.Context.All[field]).At(t).Values;

    private double Shown(double value) =>
        history.Cutoff?.Apply(value, history.IsPresentState ? null : dataTime) ?? value;

    private Location Locate(Point point, int coordinates) =>
        Space.Mesh.Locate(Space.Mesh.Checked(point, coordinates), null);

    private double Value(int node)
    {
        int unknown = _layout.Unknowns.At[node];
        if (unknown < 0)
        {
            return _layout.HeldValue(history.Form, node, dataTime);
        }

        double state = 0;
        history.Read(t, unknown, new Span<double>(ref state));
        return ValueOf(node, state);
    }

    private double ValueOf(int node, double state) => _states.ValueOf(node, _layout.Unknowns.At[node], state);

    private double[] AtNodes(Func<int, double, double> fromState)
    {
        double[] values = new double[Space.NodeCount];
        using var state = new Borrowed(_layout.Unknowns.Nodes.Length);
        history.Read(t, 0, state.Span);
        for (int node = 0; node < values.Length; node++)
        {
            int unknown = _layout.Unknowns.At[node];
            values[node] = fromState(
                node,
                unknown < 0 ? _layout.HeldValue(history.Form, node, dataTime) : state.Span[unknown]
            );
        }

        return values;
    }
}
