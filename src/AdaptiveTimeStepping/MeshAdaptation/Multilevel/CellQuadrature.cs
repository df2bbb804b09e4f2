namespace AdaptiveTimeStepping;

/// <summary>
/// Lobatto's rule of degree 5 on a fine lattice, to find what the <see cref="GaussPoints"/> of assembly miss.
/// </summary>
internal static class CellQuadrature
{
    // Panels across the domain. No two points of the lattice are more than 1/2200 of the domain apart.
    private const int Panels = 1024;
    private const int PerPanel = 4;

    // The outermost points are moved into the cell by this share of it, and then by one double more.
    private const double Inset = 1e-14;

    private static readonly (double Place, double Weight)[] Lobatto =
    [
        (0, 1.0 / 12),
        (0.5 - Math.Sqrt(0.05), 5.0 / 12),
        (0.5 + Math.Sqrt(0.05), 5.0 / 12),
        (1, 1.0 / 12),
    ];

    public static int LatticeSize(TreeMesh mesh, int cell) =>
        PerPanel * (int)Math.Ceiling(Panels * mesh.Width(cell) / (mesh.Nodes[^1] - mesh.Nodes[0]));

    /// <summary>
    /// A point strictly inside the cell, so that data which jump at a node are read on the cell's side. The weight
    /// includes xᵐ.
    /// </summary>
    public static (double X, double Place, double Weight) LatticePoint(TreeMesh mesh, int cell, int index, int size)
    {
        (double inPanel, double weight) = Lobatto[index % PerPanel];
        int panel = index / PerPanel;
        double panelShare = (double)PerPanel / size;
        double place = (panel + inPanel) * panelShare;
        double width = mesh.Width(cell);
        double x = mesh.Nodes[cell] + (place * width);
        if (index == 0)
        {
            x = Math.BitIncrement(mesh.Nodes[cell] + (Inset * width));
        }
        else if (index == size - 1)
        {
            x = Math.BitDecrement(mesh.Nodes[cell + 1] - (Inset * width));
        }

        return (x, place, weight * panelShare * width * mesh.Measure(x));
    }

    /// <summary>
    /// How far the two rules differ on a function times the cell's two hat functions, and the sum of the sizes of their
    /// terms.
    /// </summary>
    public static (double Missed, double Size) Compare(Func<double, double> function, TreeMesh mesh, int cell)
    {
        double sum = 0;
        double moment = 0;
        double size = 0;
        int count = LatticeSize(mesh, cell);
        for (int i = 0; i < count; i++)
        {
            (double x, double place, double weight) = LatticePoint(mesh, cell, i, count);
            Add(x, place, weight);
        }

        for (int q = 0; q < GaussPoints.PerCell; q++)
        {
            double x = mesh.Nodes[cell] + (GaussPoints.Shares[q] * mesh.Width(cell));
            Add(x, GaussPoints.Shares[q], -GaussPoints.Weights[q] * mesh.Width(cell) * mesh.Measure(x));
        }

        return (Math.Abs(moment) + Math.Abs(sum - moment), size);

        void Add(double x, double place, double weight)
        {
            double share = weight * function(x);
            sum += share;
            moment += share * place;
            size += Math.Abs(share);
        }
    }
}
