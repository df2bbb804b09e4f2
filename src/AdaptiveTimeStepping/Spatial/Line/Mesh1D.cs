using System.Numerics.Tensors;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>The cells and control volumes of a set of nodes. A contact is a cell of no width between two equal nodes.</summary>
internal sealed class Mesh1D
{
    private readonly double? _spacing;
    private readonly double _rounding;

    /// <param name="nodes">Strictly increasing positions, which are not copied.</param>
    /// <param name="geometry">What they measure.</param>
    /// <param name="contacts">The nodes to double.</param>
    /// <param name="spacing">The width of the cells, if all are equal.</param>
    public Mesh1D(double[] nodes, Geometry geometry, IReadOnlyList<Contact> contacts, double? spacing = null)
    {
        (Nodes, Geometry) = (nodes, geometry);
        _rounding = 1e-13 * Math.Max(Math.Abs(nodes[0]), Math.Abs(nodes[^1]));
        if (contacts.Count == 0)
        {
            _spacing = spacing;
            return;
        }

        List<double> doubled = [.. nodes];
        foreach (Contact contact in contacts.OrderBy(contact => contact.Position))
        {
            int node = NodeOf(contact),
                cell = node + Contacts.Count;
            if (!Contacts.TryAdd(cell, contact.Conductance) || doubled[cell - 1] == nodes[node])
            {
                throw BadContact(Invariant($"Contacts has two entries at x = {contact.Position}."));
            }

            doubled.Insert(cell, nodes[node]);
        }

        Nodes = [.. doubled];
    }

    public double[] Nodes { get; }

    public Geometry Geometry { get; }

    /// <summary>The conductance of each cell that is a contact.</summary>
    public Dictionary<int, double> Contacts { get; } = [];

    public int Cells => Nodes.Length - 1;

    /// <summary>∫ xᵐ dx over the two half cells around each node.</summary>
    public double[] Volumes => field ??= MeasureVolumes();

    private double? SlabSpacing => Geometry == Geometry.Slab ? _spacing : null;

    private double[] Shapes => field ??= MeasureShapes();

    public static Mesh1D For(Diffusion1D equation) =>
        new(equation.Grid.Points, equation.Geometry, equation.Contacts, equation.Grid.Spacing);

    public int EndNode(Side side) => side == Side.Left ? 0 : Cells;

    public double Width(int cell) => _spacing ?? (Nodes[cell + 1] - Nodes[cell]);

    public double Middle(int cell) => 0.5 * (Nodes[cell] + Nodes[cell + 1]);

    public double Area(double x) =>
        Geometry == Geometry.Slab ? 1
        : Geometry == Geometry.Cylinder ? x
        : x * x;

    /// <summary>The conductance of a cell of unit conductivity; 0 for a contact.</summary>
    public double Shape(int cell) => Width(cell) > 0 ? Area(Middle(cell)) / Width(cell) : 0;

    /// <summary>Multiplies the value of each cell by its <see cref="Shape"/>.</summary>
    public void ToConductances(Span<double> conductivities)
    {
        if (SlabSpacing is { } spacing)
        {
            TensorPrimitives.Multiply(conductivities, 1 / spacing, conductivities);
        }
        else
        {
            TensorPrimitives.Multiply(conductivities, Shapes, conductivities);
        }
    }

    /// <summary>A point just left of a node: beyond the rounding in where a jump was put, but too close to change smooth data.</summary>
    public double Before(int node) => Nodes[node] - Reach(node - 1);

    /// <summary>A point just right of a node.</summary>
    public double After(int node) => Nodes[node] + Reach(node);

    /// <summary>The mean over a node's control volume of data that are taken as constant on each half cell.</summary>
    public double Mean(int node, Func<double, double, double> data, double t)
    {
        bool hasLeft = node > 0 && Width(node - 1) > 0,
            hasRight = node < Cells && Width(node) > 0;
        double value = data(hasLeft ? Before(node) : After(node), t);
        return hasLeft && hasRight
            ? value + ((data(After(node), t) - value) * (HalfVolume(node, node) / Volumes[node]))
            : value;
    }

    /// <summary>The cell of positive width that holds x, and x itself, moved onto a node if it differs from one only by rounding.</summary>
    public (int Cell, double X) Locate(double x, Side side, string name = "x")
    {
        if (!(x >= Nodes[0] - _rounding && x <= Nodes[^1] + _rounding))
        {
            throw Require.OutOfRange(name, x, Invariant($"from {Nodes[0]} to {Nodes[^1]}"));
        }

        int cell = CellOf(x, side);
        x =
            x <= After(cell) ? Nodes[cell]
            : x >= Before(cell + 1) ? Nodes[cell + 1]
            : x;
        return (CellOf(x, side), x);
    }

    /// <summary>∫ xᵐ dx over the half of a cell that is next to one of its nodes.</summary>
    public double HalfVolume(int node, int cell)
    {
        double a = Nodes[node],
            b = Middle(cell);
        return 0.5
            * Width(cell)
            * (Geometry == Geometry.Sphere ? ((a * a) + (a * b) + (b * b)) / 3 : Area(0.5 * (a + b)));
    }

    private static ArgumentException BadContact(string message, string name = nameof(Diffusion1D.Contacts)) =>
        new(message, name);

    private double Reach(int cell) => Math.Min(_rounding, Width(cell) / 64);

    private int CellOf(double x, Side side)
    {
        int low = 0,
            high = Cells - 1;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) =
                x > Nodes[middle + 1] || (x == Nodes[middle + 1] && side == Side.Right)
                    ? (middle + 1, high)
                    : (low, middle);
        }

        return low;
    }

    private int NodeOf(Contact contact)
    {
        (int cell, double x) = Locate(Math.Clamp(contact.Position, Nodes[0], Nodes[^1]), Side.Right);
        return cell > 0 && x == Nodes[cell]
            ? cell
            : throw BadContact(
                Invariant(
                    $"Contacts must be at interior nodes, but one is at x = {contact.Position}, in the cell from {Nodes[cell]} to {Nodes[cell + 1]}."
                )
            );
    }

    private double[] MeasureVolumes()
    {
        double[] volumes = GC.AllocateUninitializedArray<double>(Nodes.Length);
        if (SlabSpacing is { } spacing)
        {
            Array.Fill(volumes, spacing);
        }
        else
        {
            for (int i = 1; i < Cells; i++)
            {
                volumes[i] = HalfVolume(i, i - 1) + HalfVolume(i, i);
            }
        }

        (volumes[0], volumes[^1]) = (HalfVolume(0, 0), HalfVolume(Cells, Cells - 1));
        return volumes;
    }

    private double[] MeasureShapes()
    {
        double[] shapes = GC.AllocateUninitializedArray<double>(Cells);
        for (int i = 0; i < shapes.Length; i++)
        {
            shapes[i] = Shape(i);
        }

        return shapes;
    }
}
