namespace AdaptiveTimeStepping;

/// <summary>
/// The flow through a face, in the scheme's own terms. Through a held face it is what closes the balance of the control
/// volumes on that face, so the flows through all faces add up to the change in content.
/// </summary>
internal sealed class FaceBalance(GridProfile profile)
{
    private readonly GridLayout _layout = profile.Layout;
    private readonly WeakForm _form = profile.Layout.Form;
    private readonly double _time = profile.DataTime;
    private readonly Lazy<double[]?> _otherGains = new(() => OtherGains.Of(profile));

    /// <summary>What each node takes of the terms at points and along lines.</summary>
    private ILookup<Node, (FormIntegral Integral, PointShare Share)> Concentrated =>
        field ??= (
            from integral in _form.Integrals
            where integral.Region.IsConcentrated
            from share in new ConcentratedRule(point => _layout.BasisAt(point)).SharesOf(integral.Region)
            select (integral, share)
        ).ToLookup(at => _layout.Wrapped(_layout.NodeOf(at.share.Node)));

    public double Inflow(BoundaryPart part) => Sum(part, node => InflowAt(node, part));

    /// <summary>The integral of u over a part.</summary>
    public double Integral(BoundaryPart part) => Sum(part, node => AreaOf(node, part) * profile.Value(node));

    private double Sum(BoundaryPart face, Func<Node, double> term)
    {
        GridAxis normal = _layout.Axes[face.Axis];
        GridAxis first = _layout.Axes[(face.Axis + 1) % 3];
        GridAxis second = _layout.Axes[(face.Axis + 2) % 3];
        Node corner = default(Node).With(face.Axis, normal.Mesh.EndNode(face.Side));
        double sum = 0;
        for (int j = 0; j < DistinctNodes(second); j++)
        {
            for (int i = 0; i < DistinctNodes(first); i++)
            {
                sum += term(corner.With(first.Index, i).With(second.Index, j));
            }
        }

        return sum;
    }

    // The two halves of a control volume on a periodic seam count as one, as in the matrix: the fitted flux is not
    // additive.
    private static int DistinctNodes(GridAxis axis) => axis.IsPeriodic ? axis.Count : axis.Nodes;

    private double InflowAt(Node node, BoundaryPart part) =>
        part switch
        {
            { IsHeld: true } => _layout.Holds(part, node) ? Closing(node, part) : 0,
            { IsPeriodic: true } => (part.Inward * AtSeam(node, _layout.Axes[part.Axis])) + BeyondLinks(node, part),
            { Condition: ZeroCurvatureCondition } => BeyondLinks(node, part),
            _ => ByLaw(node, part),
        };

    // Where held parts meet, each takes the flux along its own normal, which keeps second order. They share the rest.
    private double Closing(Node node, BoundaryPart part)
    {
        BoundaryPart[] holders = Array.FindAll(_form.Boundaries, other => _layout.Holds(other, node));
        double rest = Stored(node) - GainedInside(node) - (_otherGains.Value?[_layout.IndexOf(node)] ?? 0);
        foreach (GridAxis axis in _layout.RealAxes)
        {
            rest += Array.Exists(holders, holder => holder.Axis == axis.Index) ? 0 : LostAlong(node, axis);
            rest -= _form
                .Boundaries.Where(other => other.Axis == axis.Index && _layout.IsOn(other, node))
                .Sum(other => ByLaw(node, other));
        }

        double byLink = Leaving(node, _layout.Axes[part.Axis]);
        if (holders.Length == 1)
        {
            return byLink + rest;
        }

        double share =
            AreaOf(node, part) / holders.Where(holder => holder.Face == part.Face).Sum(holder => AreaOf(node, holder));
        rest -= holders.Sum(holder => BeyondLinks(node, holder));
        return (share * byLink) + BeyondLinks(node, part) + (rest / holders.Length);
    }

    /// <summary>What enters at a node, by the gradients there, that the link along the normal does not carry.</summary>
    private double BeyondLinks(Node node, BoundaryPart part)
    {
        Point point = _layout.Position(node);
        FieldContext context = profile.History.Context;
        IEnumerable<(Coefficient Conductivity, int Field, int Axis)> drivers = _form.IsNonDivergence
            ? []
            : context.CrossFluxes(_form, part.Axis);
        if (_form.IsNonDivergence || _form.ConductsByCells(part.Axis))
        {
            drivers = drivers.Append((_form.Transports[part.Axis].Conductivity.Coefficient, context.Index, part.Axis));
        }

        double flux = -drivers.Sum(driver =>
            profile.Read(driver.Conductivity, point) * profile.Field(driver.Field).Gradient(point, driver.Axis)
        );
        return part.Inward * AreaOf(node, part) * flux;
    }

    private double AreaOf(Node node, BoundaryPart part) => OverFace((_, _) => 1, node, part, inCells: false);

    private double OverFace(Func<Point, double, double> data, Node node, BoundaryPart part, bool inCells)
    {
        GridAxis normal = _layout.Axes[part.Axis];
        return _layout
            .Cover.PiecesAt(part, _layout.IndexOf(node))
            ?.Sum(piece => piece.Area * data(piece.PointFor(inCells), _time))
            ?? Integrate(data, node, normal, normal.AcrossFace(part.Side), inCells);
    }

    /// <summary>The rate at which the content of a held node's control volume grows.</summary>
    private double Stored(Node node)
    {
        double near = profile.History.Near(_time);
        (Func<Variable, double> solution, double nearValue) = (profile.SolutionAt(node), _layout.HeldValue(node, near));
        return Integrate((place, t) => _form.HeatBetween(place, (t, solution), (near, nearValue)), node)
            / (near - _time);
    }

    private double GainedInside(Node node)
    {
        (double value, Func<Variable, double> solution) = (profile.Value(node), profile.SolutionAt(node));
        double gain = Concentrated[node].Sum(at => at.Share.Weight * at.Integral.GainAt(at.Share.Point, _time, value));
        foreach (FormIntegral integral in _form.Integrals)
        {
            if (integral is { GainsInside: true, Region.IsInterior: true })
            {
                gain += Integrate((place, t) => integral.GainAt(place, t, value, solution), node);
            }
        }

        return gain;
    }

    /// <summary>What leaves a control volume through its links along an axis.</summary>
    private double LostAlong(Node node, GridAxis axis)
    {
        int place = node[axis.Index];
        if (axis.IsPeriodic)
        {
            return Link(node, axis, place) - Link(node, axis, (place + axis.Count - 1) % axis.Count);
        }

        return Leaving(node, axis);
    }

    /// <summary>What the condition on a face lets into a node's control volume.</summary>
    private double ByLaw(Node node, BoundaryPart face)
    {
        (double value, Func<Variable, double> solution) = (profile.Value(node), profile.SolutionAt(node));
        return _form
            .On(face)
            .Sum(integral =>
                OverFace((place, t) => integral.GainAt(place, t, value, solution), node, face, integral.Region.IsOutlet)
            );
    }

    // The fluxes of the first and the last cell of a periodic axis, interpolated to where they meet.
    private double AtSeam(Node node, GridAxis axis)
    {
        int last = axis.Mesh.Cells - 1;
        double share = axis.Mesh.Width(last) / (axis.Mesh.Width(last) + axis.Mesh.Width(0));
        return double.Lerp(Link(node, axis, last), Link(node, axis, 0), share);
    }

    /// <summary>What leaves a node through its one or two links along an axis.</summary>
    private double Leaving(Node node, GridAxis axis)
    {
        int place = node[axis.Index];
        double onward = place < axis.Mesh.Cells ? Link(node, axis, place) : 0;
        double arriving = place > 0 ? Link(node, axis, place - 1) : 0;
        return onward - arriving;
    }

    private double Link(Node node, GridAxis axis, int cell)
    {
        Transport transport = _form.IsNonDivergence ? Transport.None : _form.Transports[axis.Index];
        double x = axis.Mesh.Middle(cell);
        double left = profile.Value(node.With(axis.Index, cell));
        double right = profile.Value(node.With(axis.Index, cell + 1));
        double conductance = OverSection(transport.Conductivity, axis.Mesh.Shape(cell));
        double flow = OverSection(transport.Velocity, axis.Mesh.Area(x));
        double byCells = _form.ConductsByCells(axis.Index) ? conductance * (left - right) : 0;
        return CellFlux.Fitted(conductance, flow).Between(left, right) - byCells;

        double OverSection(NamedCoefficient data, double weight) =>
            Integrate(
                (place, t) => data.Coefficient.ValueAt(place, t, Mean),
                node,
                axis,
                new AxisRule(x, weight),
                inCells: true
            );

        double Mean(Variable variable) =>
            0.5
            * (
                profile.SolutionAt(node.With(axis.Index, cell))(variable)
                + profile.SolutionAt(node.With(axis.Index, cell + 1))(variable)
            );
    }

    /// <summary>Over a node's control volume or, given a normal, over a section of it.</summary>
    private double Integrate(
        Func<Point, double, double> data,
        Node node,
        GridAxis? normal = null,
        AxisRule across = default,
        bool inCells = false
    )
    {
        AxisRule x = Rule(_layout.Axes[0]);
        AxisRule y = Rule(_layout.Axes[1]);
        AxisRule z = Rule(_layout.Axes[2]);
        return x.Weight * y.Weight * z.Weight * AxisRule.Mean(data, x, y, z, _time);

        AxisRule Rule(GridAxis axis) => axis == normal ? across : axis.Around(node[axis.Index], inCells);
    }
}
