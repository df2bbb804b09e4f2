using System.Numerics;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>The nodes of a one-dimensional grid, both ends included. It is immutable.</summary>
public sealed class Grid1D
{
    private Grid1D(double[] nodes, double? spacing = null)
    {
        Points = nodes;
        Spacing = spacing;
    }

    /// <summary>The nodes, in increasing order.</summary>
    public IReadOnlyList<double> Nodes => field ??= Points.AsReadOnly();

    /// <summary>The number of cells, one less than the number of nodes.</summary>
    public int Cells => Points.Length - 1;

    internal double[] Points { get; }

    /// <summary>The width of every cell of a uniform grid, free of the rounding in its nodes.</summary>
    internal double? Spacing { get; }

    /// <summary>Equal cells.</summary>
    public static Grid1D Uniform(double left, double right, int cells)
    {
        double[] nodes = Allocate(left, right, cells);
        Divide(left, right, nodes);
        return new Grid1D(Resolved(nodes, nameof(cells)), (right - left) / cells);
    }

    /// <summary>
    /// Cells whose widths form a geometric series, the last being <paramref name="ratio"/> times as wide as the first.
    /// </summary>
    public static Grid1D Graded(double left, double right, int cells, double ratio)
    {
        double[] nodes = Allocate(left, right, cells);
        double growth = Math.Log(Require.Positive(ratio)) / Math.Max(cells - 1, 1);
        nodes[0] = 0;
        for (int i = 0; i < cells; i++)
        {
            nodes[i + 1] = nodes[i] + Math.Exp(growth * i);
        }

        for (int i = 0; i < cells; i++)
        {
            nodes[i] = left + ((right - left) * (nodes[i] / nodes[cells]));
        }

        nodes[cells] = right;
        return new Grid1D(Resolved(nodes, nameof(ratio)));
    }

    /// <summary>
    /// The same number of equal cells in each layer. <paramref name="edges"/> holds both ends and the interfaces
    /// between them.
    /// </summary>
    public static Grid1D Layered(IReadOnlyList<double> edges, int cells) =>
        Layered(edges, [.. Enumerable.Repeat(cells, Math.Max(Require.NotNull(edges).Count - 1, 0))]);

    /// <summary>
    /// <paramref name="cells"/>[i] equal cells from <paramref name="edges"/>[i] to <paramref name="edges"/>[i + 1].
    /// </summary>
    public static Grid1D Layered(IReadOnlyList<double> edges, IReadOnlyList<int> cells)
    {
        double[] ends = Increasing(edges, nameof(edges));
        Require.Size(Require.NotNull(cells).Count, ends.Length - 1, nameof(cells));
        double[] nodes = new double[cells.Sum(count => Require.AtLeast(count, 1, nameof(cells))) + 1];
        int first = 0;
        for (int layer = 0; layer < cells.Count; layer++)
        {
            Divide(ends[layer], ends[layer + 1], nodes.AsSpan(first, cells[layer] + 1));
            first += cells[layer];
        }

        return new Grid1D(Resolved(nodes, nameof(cells)));
    }

    /// <summary>Copies two or more strictly increasing nodes.</summary>
    public static Grid1D FromNodes(IEnumerable<double> nodes) => new(Increasing(nodes, nameof(nodes)));

    /// <summary>A private copy of two or more finite, strictly increasing positions.</summary>
    internal static double[] Increasing(IEnumerable<double> positions, string name)
    {
        double[] copy = Require.FiniteCopy([.. Require.NotNull(positions, name)], name);
        if (copy.Length < 2)
        {
            throw new ArgumentException(
                Invariant($"{name} must have at least 2 entries, but has {copy.Length}."),
                name
            );
        }

        int bad = FirstOutOfOrder(copy);
        if (bad >= 0)
        {
            string fault = Invariant($"{name}[{bad}] is {copy[bad]} after {copy[bad - 1]}");
            throw new ArgumentException($"{name} must increase strictly, but {fault}.", name);
        }

        return copy;
    }

    private static double[] Allocate(double left, double right, int cells)
    {
        Require.Finite(left);
        if (!(right > left && double.IsFinite(right - left)))
        {
            throw Require.OutOfRange(nameof(right), right, Invariant($"finite and greater than left, {left}"));
        }

        Require.InRange(cells, 1, Array.MaxLength - 1);
        return GC.AllocateUninitializedArray<double>(cells + 1);
    }

    // Dividing last makes node i of the unit interval the double nearest to i / cells.
    private static void Divide(double left, double right, Span<double> nodes)
    {
        double length = right - left;
        double cells = nodes.Length - 1;
        int i = 0;
        for (; i <= nodes.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> offsets = length * Vector.CreateSequence<double>(i, 1) / cells;
            VectorMath.Store(new Vector<double>(left) + offsets, nodes, i);
        }

        for (; i < nodes.Length; i++)
        {
            nodes[i] = left + (length * i / cells);
        }

        nodes[^1] = right;
    }

    private static double[] Resolved(double[] nodes, string name)
    {
        int bad = FirstOutOfOrder(nodes);
        if (bad >= 0)
        {
            string fault = Invariant($"the cells near x = {nodes[bad]} are narrower than the spacing of doubles");
            throw new ArgumentException($"With this value of {name}, {fault}.", name);
        }

        return nodes;
    }

    private static int FirstOutOfOrder(double[] nodes)
    {
        for (int i = 1; i < nodes.Length; i++)
        {
            if (!(nodes[i] > nodes[i - 1]))
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>The grid with every cell halved.</summary>
    internal Grid1D Refined() => Spacing is null ? Layered(Points, 2) : Uniform(Points[0], Points[^1], 2 * Cells);
}
