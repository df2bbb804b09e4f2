namespace AdaptiveTimeStepping;

/// <summary>Two rules of degree 5 on a cell: Gauss's for assembly, and Lobatto's on a fine lattice to find what Gauss's misses.</summary>
internal static class CellQuadrature
{
    // Panels across the domain. No two points of the lattice are more than 1/2200 of the domain apart.
    private const int Panels = 1024;

    public static readonly (double Place, double Weight)[] Gauss =
    [
        (0.5 - Math.Sqrt(0.15), 5.0 / 18),
        (0.5, 8.0 / 18),
        (0.5 + Math.Sqrt(0.15), 5.0 / 18),
    ];

    private static readonly (double Place, double Weight)[] Lobatto =
    [
        (0, 1.0 / 12),
        (0.5 - Math.Sqrt(0.05), 5.0 / 12),
        (0.5 + Math.Sqrt(0.05), 5.0 / 12),
        (1, 1.0 / 12),
    ];

    public static int LatticeSize(TreeMesh mesh, int cell) =>
        Lobatto.Length * (int)Math.Ceiling(Panels * mesh.Width(cell) / (mesh.Nodes[^1] - mesh.Nodes[0]));

    /// <summary>A point strictly inside the cell, so that data which jump at a node are read on the cell's side. The weight includes xᵐ.</summary>
    public static (double X, double Place, double Weight) LatticePoint(TreeMesh mesh, int cell, int index, int size)
    {
        (double place, double weight) = Lobatto[index & 3];
        double share = 4.0 / size,
            left = mesh.Nodes[cell],
            width = mesh.Width(cell);
        place = ((index >> 2) + place) * share;
        double x =
            index == 0 ? Math.BitIncrement(left + (1e-14 * width))
            : index == size - 1 ? Math.BitDecrement(mesh.Nodes[cell + 1] - (1e-14 * width))
            : left + (place * width);
        return (x, place, weight * share * width * mesh.Measure(x));
    }

    /// <summary>How far the two rules differ on a function times the cell's two hat functions, and the sum of the sizes of their terms.</summary>
    public static (double Missed, double Size) Compare(Func<double, double> function, TreeMesh mesh, int cell)
    {
        double sum = 0,
            moment = 0,
            size = 0;
        for (int i = 0, count = LatticeSize(mesh, cell); i < count; i++)
        {
            (double x, double place, double weight) = LatticePoint(mesh, cell, i, count);
            Add(x, place, weight);
        }

        foreach ((double place, double weight) in Gauss)
        {
            double x = mesh.Nodes[cell] + (place * mesh.Width(cell));
            Add(x, place, -weight * mesh.Width(cell) * mesh.Measure(x));
        }

        return (Math.Abs(moment) + Math.Abs(sum - moment), size);

        void Add(double x, double place, double weight)
        {
            double share = weight * function(x);
            (sum, moment, size) = (sum + share, moment + (share * place), size + Math.Abs(share));
        }
    }
}
