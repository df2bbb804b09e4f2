namespace AdaptiveTimeStepping;

/// <summary>
/// The flow through a face, in the scheme's own terms. Through a Dirichlet face it is what closes the balance of the control volumes on
/// that face, so the flows through all faces add up to the change in content.
/// </summary>
internal sealed class FaceBalance(GridProfile profile)
{
    private readonly GridLayout _layout = profile.Layout;

    public double Inflow(GridAxis normal, Side side)
    {
        GridAxis first = _layout.Axes[(normal.Index + 1) % 3],
            second = _layout.Axes[(normal.Index + 2) % 3];
        double sum = 0;
        for (int j = 0; j < Distinct(second); j++)
        {
            for (int i = 0; i < Distinct(first); i++)
            {
                Node node = default(Node)
                    .With(normal.Index, normal.Mesh.EndNode(side))
                    .With(first.Index, i)
                    .With(second.Index, j);
                sum +=
                    normal.Condition(side).Kind == BoundaryKind.Dirichlet
                        ? Closing(node, normal)
                        : Given(node, normal, side);
            }
        }

        return sum;
    }

    // The two halves of a control volume on a periodic seam count as one, as in the matrix: the fitted flux is not additive.
    private static int Distinct(GridAxis axis) => axis.IsPeriodic ? axis.Count : axis.Nodes;

    // Where Dirichlet faces meet, each takes the link along its own normal, which keeps second order, and they share the rest.
    private double Closing(Node node, GridAxis normal)
    {
        GridEquation equation = _layout.Equation;
        double value = profile.Value(node),
            near = profile.History.Near(profile.DataTime);
        double rate = (profile.Layout.Prescribed(node, near) - value) / (near - profile.DataTime);
        double rest =
            (Integrate(equation.Capacity, node) * rate)
            + (Integrate(equation.Reaction, node) * value)
            - Integrate(equation.Source, node);
        int faces = 0;
        foreach (GridAxis axis in _layout.RealAxes)
        {
            int place = node[axis.Index];
            if (axis.At(place) < 0)
            {
                faces++;
            }
            else if (axis.IsPeriodic)
            {
                rest += Link(node, axis, place) - Link(node, axis, (place + axis.Count - 1) % axis.Count);
            }
            else
            {
                rest +=
                    Leaving(node, axis)
                    - (
                        place == 0 ? Given(node, axis, Side.Left)
                        : place == axis.Mesh.Cells ? Given(node, axis, Side.Right)
                        : 0
                    );
            }
        }

        return Leaving(node, normal) + (rest / faces);
    }

    private double Given(Node node, GridAxis axis, Side side)
    {
        (Boundary condition, double x, double inward) = (
            axis.Condition(side),
            axis.EndPosition(side),
            side == Side.Left ? 1 : -1
        );
        var across = new AxisRule(x, axis.Mesh.Area(x));
        return condition.Kind switch
        {
            BoundaryKind.Flux => Integrate(condition.Value, node, axis, across),
            BoundaryKind.Robin => Integrate(
                condition.Transfer * (condition.Value - profile.Value(node)),
                node,
                axis,
                across
            ),
            BoundaryKind.Outflow => inward
                * Integrate(axis.Velocity, node, axis, across, inCells: true)
                * profile.Value(node),
            _ => inward * AtSeam(node, axis),
        };
    }

    // The fluxes of the first and the last cell of a periodic axis, interpolated to where they meet.
    private double AtSeam(Node node, GridAxis axis)
    {
        int last = axis.Mesh.Cells - 1;
        return double.Lerp(
            Link(node, axis, last),
            Link(node, axis, 0),
            axis.Mesh.Width(last) / (axis.Mesh.Width(last) + axis.Mesh.Width(0))
        );
    }

    private double Leaving(Node node, GridAxis axis)
    {
        int place = node[axis.Index];
        return (place < axis.Mesh.Cells ? Link(node, axis, place) : 0) - (place > 0 ? Link(node, axis, place - 1) : 0);
    }

    private double Link(Node node, GridAxis axis, int cell)
    {
        double x = axis.Mesh.Middle(cell);
        double conductance = Integrate(
            axis.Conductivity,
            node,
            axis,
            new AxisRule(x, axis.Mesh.Shape(cell)),
            inCells: true
        );
        double flow = Integrate(axis.Velocity, node, axis, new AxisRule(x, axis.Mesh.Area(x)), inCells: true);
        return CellFlux
            .Fitted(conductance, flow)
            .Between(profile.Value(node.With(axis.Index, cell)), profile.Value(node.With(axis.Index, cell + 1)));
    }

    // Over a node's control volume or, given a normal, over a section of it.
    private double Integrate(
        Coefficient data,
        Node node,
        GridAxis? normal = null,
        AxisRule across = default,
        bool inCells = false
    )
    {
        AxisRule x = Rule(_layout.Axes[0]),
            y = Rule(_layout.Axes[1]),
            z = Rule(_layout.Axes[2]);
        return x.Weight * y.Weight * z.Weight * AxisRule.Mean(data.ValueAt, x, y, z, profile.DataTime);

        AxisRule Rule(GridAxis axis) =>
            axis == normal ? across
            : inCells ? axis.InCells(node[axis.Index], wraps: true)
            : axis.Beside(node[axis.Index], wraps: true);
    }
}
