namespace AdaptiveTimeStepping;

/// <summary>The equation's grid with every cell halved a number of times.</summary>
internal sealed class UniformMesh
{
    // C₀, from ‖u − Iu‖ ≤ h² ‖u″‖ / π².
    private const double InterpolationConstant = 1 / (Math.PI * Math.PI);

    // A layer of height J that is thinner than the cell at a fixed end leaves an error of J √(h/3). That is C₀ √h times
    // 5.7 J, while the second difference beside it is only J.
    private const double LayerHeight = 5.7;

    private readonly Mesh1D _mesh;

    public UniformMesh(Diffusion1D equation, int level)
    {
        double[] nodes = Grid1D.Layered(equation.Grid.Points, 1 << level).Points;
        _mesh = new Mesh1D(nodes, equation.Geometry, equation.Contacts, equation.Grid.Spacing / (1 << level));
        Level = level;
        Unknowns = new Unknowns1D(equation, _mesh);
    }

    public int Level { get; }

    /// <summary>The nodes, with two for a contact.</summary>
    public double[] Nodes => _mesh.Nodes;

    public Unknowns1D Unknowns { get; }

    private WeakForm Form => Unknowns.Form;

    private Coefficient Conductivity => Form.Transports[0].Conductivity.Coefficient;

    /// <summary>
    /// C₀ h² d₁ of (2.4). At each node h² ΔU is a second difference. At a node of the grid it is formed from the jump
    /// of the flux, so that the corner which the solution has between two materials does not count. The ends have terms
    /// of their own, for layers thinner than a cell.
    /// </summary>
    public double Estimate(double[] values, double t)
    {
        double sum = Unknowns.IsPeriodic
            ? Square(AtGridNode(values, _mesh.Cells - 1, 0, t)) * Unknowns.Volumes[0]
            : AtEnd(values, Side.Left, t) + AtEnd(values, Side.Right, t);
        double[] volumes = _mesh.Volumes;
        int cells = 1 << Level;
        for (int first = 0; first < _mesh.Cells; first += cells)
        {
            if (_mesh.Width(first) == 0)
            {
                sum += AtContact(values, first, t);
                first++;
            }
            else if (first > 0)
            {
                sum += Square(AtGridNode(values, first - 1, first, t)) * volumes[first];
            }

            for (int i = first + 1; i < first + cells; i++)
            {
                sum += Square(values[i + 1] - values[i] - (values[i] - values[i - 1])) * volumes[i];
            }
        }

        return InterpolationConstant * Math.Sqrt(sum);
    }

    private static double Square(double value) => value * value;

    private double AtContact(double[] values, int cell, double t)
    {
        double jump = values[cell + 1] - values[cell];
        double inflow = _mesh.Contacts[cell] * jump;
        double left = AgainstInflow(values, cell, cell - 1, inflow, jump, t);
        double right = AgainstInflow(values, cell + 1, cell + 2, -inflow, jump, t);
        return left + right;
    }

    private double AtEnd(double[] values, Side side, double t)
    {
        BoundaryPart end = Unknowns.End(side);
        int node = _mesh.EndNode(side);
        int next = node + end.Inward;
        if (end.HeldValue is { } held)
        {
            bool hasTwoCells = _mesh.Cells > 1 && !_mesh.IsAtContact(next);
            return hasTwoCells && CanGrowLayer(held)
                ? Square(LayerHeight * AtGridNode(values, next - 1, next, t)) * _mesh.Volumes[next]
                : 0;
        }

        // An end that only exchanges with its surroundings cannot pass their value.
        var point = new Point(_mesh.Nodes[node]);
        double gap = Form.On(end) is [{ Ambient: not null } exchange]
            ? exchange.AmbientAt(point, t) - values[node]
            : double.PositiveInfinity;
        return AgainstInflow(values, node, next, Form.InflowAt(end, point, t, values[node]), gap, t);
    }

    // Otherwise a layer can come only from the initial values. Their error is measured, and it decays.
    private bool CanGrowLayer(NamedCoefficient held)
    {
        bool isDriven = Form.HasFlow || Form.Integrals.Any(integral => integral.GainsInside);
        return isDriven || !held.IsConstant;
    }

    /// <summary>
    /// The term of a node at which the inflow is given: the second difference with a mirror node. No layer there is
    /// higher than <paramref name="gap"/>.
    /// </summary>
    private double AgainstInflow(double[] values, int node, int next, double inflow, double gap, double t)
    {
        double x = next > node ? _mesh.After(node) : _mesh.Before(node);
        double conductivity = Conductivity.ValueAt(x, t);
        if (!(conductivity > 0))
        {
            return 0;
        }

        double reach = _mesh.Nodes[next] - _mesh.Nodes[node];
        double carried = Form.Transports[0].Velocity.Coefficient.ValueAt(x, t) * values[node];
        double expected = ((carried * reach) - (inflow * Math.Abs(reach))) / conductivity;
        double difference = 2 * (values[next] - values[node] - expected);
        return Math.Min(Square(difference), 2 * Square(LayerHeight * gap)) * _mesh.Volumes[node];
    }

    /// <summary>The second difference between two cells, with each slope weighted by its conductivity.</summary>
    private double AtGridNode(double[] values, int leftCell, int rightCell, double t)
    {
        double before = Conductivity.ValueAt(_mesh.Before(leftCell + 1), t);
        double after = Conductivity.ValueAt(_mesh.After(rightCell), t);
        double share = before + after > 0 ? after / (before + after) : 0.5;
        double kink = (share * Slope(rightCell)) - ((1 - share) * Slope(leftCell));
        return kink * (_mesh.Width(leftCell) + _mesh.Width(rightCell));

        double Slope(int cell) => (values[cell + 1] - values[cell]) / _mesh.Width(cell);
    }
}
