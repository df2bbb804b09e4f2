namespace AdaptiveTimeStepping;

/// <summary>The equation's grid with every cell halved a number of times.</summary>
internal sealed class UniformMesh
{
    // C₀, from ‖u − Iu‖ ≤ h² ‖u″‖ / π².
    private const double InterpolationConstant = 1 / (Math.PI * Math.PI);

    // A layer of height J that is thinner than the cell at a fixed end leaves an error of J √(h/3). That is C₀ √h times 5.7 J,
    // while the second difference beside it is only J.
    private const double LayerHeight = 5.7;

    public UniformMesh(Diffusion1D equation, int level)
    {
        Grid1D grid = equation.Grid;
        Level = level;
        Nodes = Grid1D.Layered(grid.Points, 1 << level).Points;
        Unknowns = new Unknowns1D(
            equation,
            new Mesh1D(Nodes, equation.Geometry, equation.Contacts, grid.Spacing / (1 << level))
        );
        Nodes = Unknowns.Mesh.Nodes;
    }

    public int Level { get; }

    /// <summary>The nodes, with two for a contact.</summary>
    public double[] Nodes { get; }

    public Unknowns1D Unknowns { get; }

    /// <summary>
    /// C₀ h² d₁ of (2.4). At each node h² ΔU is a second difference. At a node of the grid it is formed from the jump of the flux,
    /// so that the corner which the solution has between two materials does not count. The ends have terms of their own, for layers thinner than a cell.
    /// </summary>
    public double Estimate(double[] values, double t)
    {
        Mesh1D mesh = Unknowns.Mesh;
        double sum = Unknowns.IsPeriodic
            ? Square(AtGridNode(values, mesh.Cells - 1, 0, t)) * Unknowns.Volumes[0]
            : AtEnd(values, Side.Left, t) + AtEnd(values, Side.Right, t);
        for (int first = 0, cells = 1 << Level; first < mesh.Cells; first += cells)
        {
            if (mesh.Width(first) == 0)
            {
                double jump = values[first + 1] - values[first],
                    inflow = mesh.Contacts[first] * jump;
                sum +=
                    AgainstInflow(values, first, first - 1, inflow, jump, t)
                    + AgainstInflow(values, first + 1, first + 2, -inflow, jump, t);
                first++;
            }
            else if (first > 0)
            {
                sum += Square(AtGridNode(values, first - 1, first, t)) * mesh.Volumes[first];
            }

            for (int i = first + 1; i < first + cells; i++)
            {
                sum += Square(values[i + 1] - values[i] - (values[i] - values[i - 1])) * mesh.Volumes[i];
            }
        }

        return InterpolationConstant * Math.Sqrt(sum);
    }

    private static double Square(double value) => value * value;

    // Otherwise a layer can come only from the initial values. Their error is measured, and it decays.
    private bool CanGrowLayer(Boundary end) =>
        end.Value.Dependence != TimeDependence.Constant
        || Unknowns.Equation is not { Source.IsZero: true, Reaction.IsZero: true, Velocity.IsZero: true };

    private double AtEnd(double[] values, Side side, double t)
    {
        Mesh1D mesh = Unknowns.Mesh;
        (Boundary condition, double x, _) = Unknowns.End(side);
        int node = mesh.EndNode(side),
            inward = side == Side.Left ? 1 : -1,
            next = node + inward;
        double given = condition.Value.ValueAt(x, t),
            gap = given - values[node];
        return condition.Kind switch
        {
            BoundaryKind.Dirichlet => !CanGrowLayer(condition)
            || mesh.Cells == 1
            || mesh.Contacts.ContainsKey(Math.Min(next, next + inward))
                ? 0
                : Square(LayerHeight * AtGridNode(values, next - 1, next, t)) * mesh.Volumes[next],
            BoundaryKind.Robin => AgainstInflow(values, node, next, condition.Transfer.ValueAt(x, t) * gap, gap, t),
            BoundaryKind.Outflow => AgainstInflow(
                values,
                node,
                next,
                inward * Unknowns.Equation.Velocity.ValueAt(x, t) * values[node],
                double.PositiveInfinity,
                t
            ),
            _ => AgainstInflow(values, node, next, given, double.PositiveInfinity, t),
        };
    }

    /// <summary>The term of a node at which the inflow is given: the second difference with a mirror node. No layer there is higher than <paramref name="gap"/>.</summary>
    private double AgainstInflow(double[] values, int node, int next, double inflow, double gap, double t)
    {
        Mesh1D mesh = Unknowns.Mesh;
        double x = next > node ? mesh.After(node) : mesh.Before(node),
            reach = mesh.Nodes[next] - mesh.Nodes[node];
        double conductivity = Unknowns.Equation.Conductivity.ValueAt(x, t),
            carried = Unknowns.Equation.Velocity.ValueAt(x, t) * values[node];
        double difference =
            conductivity > 0
                ? 2 * (values[next] - values[node] - (((carried * reach) - (inflow * Math.Abs(reach))) / conductivity))
                : 0;
        return Math.Min(Square(difference), 2 * Square(LayerHeight * gap)) * mesh.Volumes[node];
    }

    private double AtGridNode(double[] values, int leftCell, int rightCell, double t)
    {
        Mesh1D mesh = Unknowns.Mesh;
        Coefficient conductivity = Unknowns.Equation.Conductivity;
        double before = conductivity.ValueAt(mesh.Before(leftCell + 1), t),
            after = conductivity.ValueAt(mesh.After(rightCell), t);
        double share = before + after > 0 ? after / (before + after) : 0.5;
        return ((share * Slope(rightCell)) - ((1 - share) * Slope(leftCell)))
            * (mesh.Width(leftCell) + mesh.Width(rightCell));

        double Slope(int cell) => (values[cell + 1] - values[cell]) / mesh.Width(cell);
    }
}
