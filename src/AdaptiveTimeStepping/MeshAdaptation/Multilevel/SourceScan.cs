namespace AdaptiveTimeStepping;

/// <summary>Refines a mesh until its quadrature sees all of the source that a fine lattice sees.</summary>
internal static class SourceScan
{
    // Of the heat that would raise the whole body by the accuracy, the share that one cell may miss over the span.
    private const double CellShare = 0.02;

    // Below this share of a cell's own source, the two rules differ only by their rounding and by smooth terms, which
    // the second level watches.
    private const double Agreement = 1e-9;

    /// <summary>The heat per unit time that a cell may miss.</summary>
    public static double Allowance(LevelSystem system, double accuracy, double span)
    {
        (RowSumMatrix mass, RowSumMatrix stiffness) = system.Matrices(0);
        double capacity = mass.Sums.Sum();
        double resistance = stiffness.Upper.Sum(entry => entry == 0 ? 0 : 1 / Math.Abs(entry));

        // Without capacity nothing accumulates, and the conductance across the domain takes its place.
        double heatPerDegree = capacity > 0 ? capacity / span : 1 / resistance;
        return CellShare * accuracy * heatPerDegree / Math.Sqrt(system.Mesh.Volumes.Sum());
    }

    public static TreeMesh Resolve(Coefficient source, TreeMesh mesh, double time, double allowance, int maxNodes)
    {
        if (source.IsZero)
        {
            return mesh;
        }

        var data = NamedCoefficient.Signed(nameof(Diffusion1D.Source), source);
        Func<double, double> profile = x => data.CheckedAt(x, time);

        // Each round looks only at the cells that the last one made.
        TreeMesh? previous = null;
        while (mesh != previous && 2 * mesh.Cells < maxNodes)
        {
            TreeMesh finer = mesh.Refine(cell => IsNew(mesh, cell, previous) && Misses(profile, mesh, cell, allowance));
            previous = mesh;
            mesh = finer;
        }

        return mesh;
    }

    private static bool IsNew(TreeMesh mesh, int cell, TreeMesh? previous) =>
        previous is null || !HasBothNodes(previous, mesh.Nodes[cell], mesh.Nodes[cell + 1]);

    private static bool HasBothNodes(TreeMesh mesh, double left, double right) =>
        Array.BinarySearch(mesh.Nodes, left) >= 0 && Array.BinarySearch(mesh.Nodes, right) >= 0;

    private static bool Misses(Func<double, double> source, TreeMesh mesh, int cell, double allowance)
    {
        (double missed, double size) = CellQuadrature.Compare(source, mesh, cell);
        return missed > Math.Max(allowance, Agreement * size);
    }
}
