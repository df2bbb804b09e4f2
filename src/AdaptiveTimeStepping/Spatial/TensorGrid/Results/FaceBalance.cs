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

    /// <summary>What each node takes of the terms at points and along lines.</summary>
    private ILookup<Node, (FormIntegral Integral, PointShare Share)> Concentrated =>
        field ??= (
            from integral in _form.Integrals
            where integral.Region.IsConcentrated
            from share in new ConcentratedRule(point => _layout.BasisAt(point)).SharesOf(integral.Region)
            select (integral, share)
        ).ToLookup(at => _layout.Wrapped(_layout.NodeOf(at.share.Node)));

    public double Inflow(BoundaryPart face)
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
                sum += InflowAt(corner.With(first.Index, i).With(second.Index, j), face);
            }
        }

        return sum;
    }

    // The two halves of a control volume on a periodic seam count as one, as in the matrix: the fitted flux is not
    // additive.
    private static int DistinctNodes(GridAxis axis) => axis.IsPeriodic ? axis.Count : axis.Nodes;

    private double InflowAt(Node node, BoundaryPart face)
    {
        GridAxis normal = _layout.Axes[face.Axis];
        if (face.IsHeld)
        {
            return Closing(node, normal);
        }

        return face.IsPeriodic ? face.Inward * AtSeam(node, normal) : ByLaw(node, face);
    }

    // Where held faces meet, each takes the link along its own normal, which keeps second order. They share the rest.
    private double Closing(Node node, GridAxis normal)
    {
        double rest = Stored(node) - GainedInside(node);
        int heldFaces = 0;
        foreach (GridAxis axis in _layout.RealAxes)
        {
            if (axis.Unknowns.At(node[axis.Index]) < 0)
            {
                heldFaces++;
            }
            else
            {
                rest += LostAlong(node, axis);
            }
        }

        return Leaving(node, normal) + (rest / heldFaces);
    }

    /// <summary>The rate at which the content of a held node's control volume grows.</summary>
    private double Stored(Node node)
    {
        double near = profile.History.Near(_time);
        (double value, double nearValue) = (profile.Value(node), _layout.HeldValue(node, near));
        double capacity = Integrate((place, t) => _form.Capacity.ValueAt(place, t, _ => value), node);
        double stored = capacity * ((nearValue - value) / (near - _time));
        if (_form.PhaseChange is { } change)
        {
            double melted = change.FractionAt(nearValue) - change.FractionAt(value);
            stored += Integrate(change.LatentHeat.ValueAt, node) * melted / (near - _time);
        }

        return stored;
    }

    private double GainedInside(Node node)
    {
        double value = profile.Value(node);
        double gain = Concentrated[node].Sum(at => at.Share.Weight * at.Integral.GainAt(at.Share.Point, _time, value));
        foreach (FormIntegral integral in _form.Integrals)
        {
            if (integral is { GainsInside: true, Region.IsInterior: true })
            {
                gain += Integrate((place, t) => integral.GainAt(place, t, value), node);
            }
        }

        return gain;
    }

    /// <summary>What leaves a control volume along an axis on which its node is not held.</summary>
    private double LostAlong(Node node, GridAxis axis)
    {
        int place = node[axis.Index];
        if (axis.IsPeriodic)
        {
            return Link(node, axis, place) - Link(node, axis, (place + axis.Count - 1) % axis.Count);
        }

        double lost = Leaving(node, axis);
        if (place == 0 || place == axis.Mesh.Cells)
        {
            lost -= ByLaw(node, _form.End(axis.Index, place == 0 ? Side.Left : Side.Right));
        }

        return lost;
    }

    /// <summary>What the condition on a face lets into a node's control volume.</summary>
    private double ByLaw(Node node, BoundaryPart face)
    {
        GridAxis normal = _layout.Axes[face.Axis];
        AxisRule across = normal.AcrossFace(face.Side);
        double value = profile.Value(node);
        double inflow = 0;
        foreach (FormIntegral integral in _form.On(face))
        {
            bool isOutlet = integral.Region.IsOutlet;
            inflow += Integrate((place, t) => integral.GainAt(place, t, value), node, normal, across, isOutlet);
        }

        return inflow;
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
        Transport transport = _form.Transports[axis.Index];
        double x = axis.Mesh.Middle(cell);
        double left = profile.Value(node.With(axis.Index, cell));
        double right = profile.Value(node.With(axis.Index, cell + 1));
        double conductance = OverSection(transport.Conductivity, axis.Mesh.Shape(cell));
        double flow = OverSection(transport.Velocity, axis.Mesh.Area(x));
        return CellFlux.Fitted(conductance, flow).Between(left, right);

        double OverSection(NamedCoefficient data, double weight) =>
            Integrate(
                (place, t) => data.Coefficient.ValueAt(place, t, Mean),
                node,
                axis,
                new AxisRule(x, weight),
                inCells: true
            );

        double Mean(Variable _) => 0.5 * (left + right);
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
