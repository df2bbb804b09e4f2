namespace AdaptiveTimeStepping;

/// <summary>The equation's grid with every cell halved a number of times.</summary>
internal sealed class UniformMesh
{
    // C₀, from ‖u − Iu‖ ≤ h² ‖u″‖ / π².
    private const double InterpolationConstant = 1 / (Math.PI * Math.PI);

    public UniformMesh(Diffusion1D equation, int level)
    {
        Grid1D grid = equation.Grid;
        Level = level;
        Nodes = Grid1D.Layered(grid.Points, 1 << level).Points;
        Unknowns = new Unknowns1D(equation, new Mesh1D(Nodes, equation.Geometry, equation.Contacts, grid.Spacing / (1 << level)));
        Nodes = Unknowns.Mesh.Nodes;
    }

    public int Level { get; }

    /// <summary>The nodes, with two for a contact.</summary>
    public double[] Nodes { get; }

    public Unknowns1D Unknowns { get; }

    /// <summary>
    /// C₀ h² d₁ of (2.4). At each node h² ΔU is a second difference. At a node of the grid it is formed from the jump of the flux,
    /// so that the corner which the solution has between two materials does not count.
    /// </summary>
    public double Estimate(double[] values, double t)
    {
        Mesh1D mesh = Unknowns.Mesh;
        double sum = Unknowns.IsPeriodic ? Square(AtGridNode(values, mesh.Cells - 1, 0, t)) * Unknowns.Volumes[0] : 0;
        for (int first = 0, cells = 1 << Level; first < mesh.Cells; first += cells)
        {
            if (mesh.Width(first) == 0)
            {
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

    private double AtGridNode(double[] values, int leftCell, int rightCell, double t)
    {
        Mesh1D mesh = Unknowns.Mesh;
        Coefficient conductivity = Unknowns.Equation.Conductivity;
        double before = conductivity.ValueAt(mesh.Before(leftCell + 1), t), after = conductivity.ValueAt(mesh.After(rightCell), t);
        double share = before + after > 0 ? after / (before + after) : 0.5;
        return ((share * Slope(rightCell)) - ((1 - share) * Slope(leftCell))) * (mesh.Width(leftCell) + mesh.Width(rightCell));

        double Slope(int cell) => (values[cell + 1] - values[cell]) / mesh.Width(cell);
    }
}
