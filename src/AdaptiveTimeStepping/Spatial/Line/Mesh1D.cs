using System.Numerics.Tensors;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// The cells and control volumes of a set of nodes. A contact is a cell of no width between two equal nodes.
/// </summary>
internal sealed class Mesh1D
{
    // Positions that differ by less than this share of the largest coordinate are the same but for rounding.
    private const double RoundingShare = 1e-13;

    // A point beside a node is never further into a cell than this share of it, however narrow the cell is.
    private const double MostReach = 1.0 / 64;

    private readonly double? _spacing;
    private readonly double _rounding;

    /// <param name="nodes">Increasing positions, which are not copied.</param>
    /// <param name="geometry">What they measure.</param>
    /// <param name="contacts">The nodes to double.</param>
    /// <param name="spacing">The width of the cells, if all are equal.</param>
    /// <param name="takesPlainContacts">Whether the links of its domain do. If not, every contact gets a law.</param>
    public Mesh1D(
        double[] nodes,
        Geometry geometry,
        IReadOnlyList<Contact> contacts,
        double? spacing = null,
        bool takesPlainContacts = true
    )
    {
        Nodes = nodes;
        Geometry = geometry;
        _rounding = RoundingShare * Math.Max(Math.Abs(nodes[0]), Math.Abs(nodes[^1]));
        if (contacts.Count == 0)
        {
            _spacing = spacing;
        }
        else
        {
            Nodes = InsertContacts(contacts, takesPlainContacts);
        }
    }

    public double[] Nodes { get; }

    public Geometry Geometry { get; }

    /// <summary>The conductance of each cell that is a contact.</summary>
    public Dictionary<int, double> Contacts { get; } = [];

    /// <summary>The law of each that has one. Its conductance above is then 0.</summary>
    public Dictionary<int, ContactLaw> Laws { get; } = [];

    public int Cells => Nodes.Length - 1;

    /// <summary>∫ xᵐ dx over the two half cells around each node.</summary>
    public double[] Volumes => field ??= MeasureVolumes();

    private double? SlabSpacing => Geometry == Geometry.Slab ? _spacing : null;

    private double[] Shapes => field ??= MeasureShapes();

    public static Mesh1D For(Diffusion1D equation) =>
        new(equation.Grid.Points, equation.Geometry, equation.Contacts, equation.Grid.Spacing);

    /// <summary>xᵐ.</summary>
    public static double Area(Geometry geometry, double x)
    {
        if (geometry == Geometry.Slab)
        {
            return 1;
        }

        return geometry == Geometry.Cylinder ? x : x * x;
    }

    public double Area(double x) => Area(Geometry, x);

    public int EndNode(Side side) => side == Side.Left ? 0 : Cells;

    public int EndCell(Side side) => side == Side.Left ? 0 : Cells - 1;

    public double EndPosition(Side side) => Nodes[EndNode(side)];

    public double Width(int cell) => _spacing ?? (Nodes[cell + 1] - Nodes[cell]);

    public double Middle(int cell) => 0.5 * (Nodes[cell] + Nodes[cell + 1]);

    /// <summary>The cell on one side of a node or, at an end or a contact, on the other.</summary>
    public int CellBeside(int node, Side side)
    {
        bool hasRight = node < Cells && Width(node) > 0;
        bool hasLeft = node > 0 && Width(node - 1) > 0;
        return hasRight && (side == Side.Right || !hasLeft) ? node : node - 1;
    }

    /// <summary>Whether x lies between the ends, but for rounding.</summary>
    public bool Contains(double x) => x >= Nodes[0] - _rounding && x <= Nodes[^1] + _rounding;

    /// <summary>Whether an interior node is one side of a contact.</summary>
    public bool IsAtContact(int node) => Width(node - 1) == 0 || Width(node) == 0;

    /// <summary>The conductance of a cell of unit conductivity; 0 for a contact.</summary>
    public double Shape(int cell) => Width(cell) > 0 ? Area(Middle(cell)) / Width(cell) : 0;

    /// <summary>
    /// Multiplies a value for each cell from <paramref name="firstCell"/> on by its <see cref="Shape"/>.
    /// </summary>
    public void MultiplyByShapes(int firstCell, Span<double> values)
    {
        if (SlabSpacing is { } spacing)
        {
            TensorPrimitives.Multiply(values, 1 / spacing, values);
        }
        else
        {
            TensorPrimitives.Multiply(values, Shapes.AsSpan(firstCell, values.Length), values);
        }
    }

    /// <summary>∫ xᵐ dx over the half of a cell that is next to one of its nodes.</summary>
    public double HalfVolume(int node, int cell)
    {
        double a = Nodes[node];
        double b = Middle(cell);
        double meanArea = Geometry == Geometry.Sphere ? ((a * a) + (a * b) + (b * b)) / 3 : Area(0.5 * (a + b));
        return 0.5 * Width(cell) * meanArea;
    }

    /// <summary>
    /// A point just left of a node: beyond the rounding in where a jump was put, but too close to change smooth data.
    /// </summary>
    public double Before(int node) => Nodes[node] - Reach(node - 1);

    /// <summary>A point just right of a node.</summary>
    public double After(int node) => Nodes[node] + Reach(node);

    /// <summary>
    /// The position of a node or, on a contact, the nearest that is known to be on the node's own side.
    /// </summary>
    public double OwnSide(int node)
    {
        if (Contacts.ContainsKey(node))
        {
            return Before(node) - Reach(node - 1);
        }

        return Contacts.ContainsKey(node - 1) ? After(node) + Reach(node) : Nodes[node];
    }

    /// <summary>
    /// The cell of positive width that holds x, and x itself, moved onto a node if it differs from one only by
    /// rounding.
    /// </summary>
    public (int Cell, double X) Locate(double x, Side side, string name = "x")
    {
        if (!Contains(x))
        {
            throw Require.OutOfRange(name, x, Invariant($"from {Nodes[0]} to {Nodes[^1]}"));
        }

        int cell = CellOf(x, side);
        if (x <= After(cell))
        {
            x = Nodes[cell];
        }
        else if (x >= Before(cell + 1))
        {
            x = Nodes[cell + 1];
        }

        return (CellOf(x, side), x);
    }

    /// <summary>The cell that holds x, and how far into it x lies, from 0 to 1.</summary>
    public (int Cell, double Share) ShareOf(double x, Side side, string name = "x")
    {
        (int cell, x) = Locate(x, side, name);
        return (cell, (x - Nodes[cell]) / (Nodes[cell + 1] - Nodes[cell]));
    }

    /// <inheritdoc cref="IDiscreteDomain.BasisAt"/>
    public NodeWeight[] BasisAt(double point, Side side, string? name)
    {
        (int cell, double share) = ShareOf(point, side, name ?? "x");
        return [new NodeWeight(cell, 1 - share), new NodeWeight(cell + 1, share)];
    }

    private static ArgumentException BadContact(string message, string name = nameof(Diffusion1D.Contacts)) =>
        new(message, name);

    private double Reach(int cell) => Math.Min(_rounding, Width(cell) * MostReach);

    private int CellOf(double x, Side side)
    {
        int low = 0;
        int high = Cells - 1;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            bool isBeyond = side == Side.Right ? x >= Nodes[middle + 1] : x > Nodes[middle + 1];
            if (isBeyond)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    private double[] InsertContacts(IReadOnlyList<Contact> contacts, bool takesPlainContacts)
    {
        List<double> doubled = [.. Nodes];
        foreach (Contact contact in contacts.OrderBy(contact => contact.Position))
        {
            int node = NodeOf(contact);
            int cell = node + Contacts.Count;
            if (doubled[cell - 1] == Nodes[node])
            {
                throw BadContact(Invariant($"Contacts has two entries at x = {contact.Position}."));
            }

            ContactLaw? law = takesPlainContacts ? contact.Law : contact.AnyLaw;
            Contacts.Add(cell, law is null ? contact.Conductance : 0);
            if (law is not null)
            {
                Laws.Add(cell, law);
            }

            doubled.Insert(cell, Nodes[node]);
        }

        return [.. doubled];
    }

    private int NodeOf(Contact contact)
    {
        (int cell, double x) = Locate(Math.Clamp(contact.Position, Nodes[0], Nodes[^1]), Side.Right);
        if (cell > 0 && x == Nodes[cell])
        {
            return cell;
        }

        string place = Invariant($"x = {contact.Position}, in the cell from {Nodes[cell]} to {Nodes[cell + 1]}");
        throw BadContact($"Contacts must be at interior nodes, but one is at {place}.");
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

        volumes[0] = HalfVolume(0, 0);
        volumes[^1] = HalfVolume(Cells, Cells - 1);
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
