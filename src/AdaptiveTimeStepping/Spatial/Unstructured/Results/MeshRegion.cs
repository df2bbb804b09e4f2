namespace AdaptiveTimeStepping;

/// <summary>A region of a mesh, or all of it, as results are read from it.</summary>
internal sealed class MeshRegion
{
    /// <exception cref="ArgumentException">The mesh has no such region.</exception>
    public MeshRegion(MeshLayout layout, string? region)
    {
        ElementMesh mesh = layout.Space.Mesh;
        MeshSites sites = layout.Interior;
        if (region is not null)
        {
            mesh.RequireRegion(region, nameof(region));
            sites = layout.SitesIn(
                Enumerable.Range(0, mesh.ElementCount).Where(element => mesh.Zones[element].IsIn(region))
            );
        }

        double[] lumped = sites.NodalShares(new Samples(1), isLumped: true);
        Nodes = Array.FindAll(layout.Space.EveryNode, node => lumped[node] > 0);
        Weights = layout.IsLumped ? lumped : sites.NodalShares(new Samples(1), isLumped: false);
        Volume = Weights.Sum();
    }

    public int[] Nodes { get; }

    /// <summary>The weight of every node of the mesh in an integral over the region.</summary>
    public double[] Weights { get; }

    public double Volume { get; }
}
