namespace AdaptiveTimeStepping;

/// <summary>Refines a mesh until its quadrature sees all of the source that a fine lattice sees.</summary>
internal static class SourceScan
{
    // Of the heat that would raise the whole body by the accuracy, the share that one cell may miss over the span.
    private const double CellShare = 0.02;

    // Below this share of a cell's own source, the two rules differ by their rounding and smooth terms that the second level watches.
    private const double Agreement = 1e-9;

    /// <summary>The heat per unit time that a cell may miss.</summary>
    public static double Allowance(LevelSystem system, double accuracy, double span)
    {
        // Without capacity nothing accumulates, and the conductance across the domain takes its place.
        (RowSumMatrix mass, RowSumMatrix stiffness) = system.Matrices(0);
        double resistance = stiffness.Upper.Sum(entry => entry == 0 ? 0 : 1 / Math.Abs(entry)),
            capacity = mass.Sums.Sum();
        return CellShare
            * accuracy
            * (capacity > 0 ? capacity / span : 1 / resistance)
            / Math.Sqrt(system.Mesh.Volumes.Sum());
    }

    public static TreeMesh Resolve(Coefficient source, TreeMesh mesh, double time, double allowance, int maxNodes)
    {
        // Each round looks only at the cells that the last one made.
        for (TreeMesh? seen = null; !source.IsZero && mesh != seen && 2 * mesh.Cells < maxNodes; )
        {
            (TreeMesh? old, TreeMesh current) = (seen, mesh);
            (seen, mesh) = (
                current,
                current.Refine(cell => IsNew(current, cell, old) && Misses(source, current, cell, time, allowance))
            );
        }

        return mesh;
    }

    private static bool IsNew(TreeMesh mesh, int cell, TreeMesh? old) =>
        old is null
        || Array.BinarySearch(old.Nodes, mesh.Nodes[cell]) < 0
        || Array.BinarySearch(old.Nodes, mesh.Nodes[cell + 1]) < 0;

    private static bool Misses(Coefficient source, TreeMesh mesh, int cell, double time, double allowance)
    {
        (double missed, double size) = CellQuadrature.Compare(
            x => LevelSystem.Read(source, nameof(Diffusion1D.Source), x, time),
            mesh,
            cell
        );
        return missed > Math.Max(allowance, Agreement * size);
    }
}
