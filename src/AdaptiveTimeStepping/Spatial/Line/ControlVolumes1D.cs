namespace AdaptiveTimeStepping;

/// <summary>Vertex-centred finite volumes: the two half cells around each of a run of nodes.</summary>
/// <param name="mesh">The cells.</param>
/// <param name="first">The first node.</param>
/// <param name="count">The number of nodes.</param>
/// <param name="isPeriodic">Whether the half cell at the last node of the mesh belongs to the first.</param>
internal sealed class ControlVolumes1D(Mesh1D mesh, int first, int count, bool isPeriodic) : LineSites
{
    public override int Count => count;

    public ReadOnlyMemory<double> Volumes { get; } = isPeriodic ? OnRing(mesh) : mesh.Volumes.AsMemory(first, count);

    public LumpedQuadrature Quadrature => new(this, Volumes);

    public static ControlVolumes1D OfAllNodes(Mesh1D mesh) => new(mesh, 0, mesh.Nodes.Length, isPeriodic: false);

    protected override double Position(int index) => mesh.Nodes[first + index];

    protected override void Sample(Func<double, double, double> data, double t, Span<double> result)
    {
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = Mean(first + i, data, t);
        }

        if (isPeriodic)
        {
            double lastShare = mesh.Volumes[count] / Volumes.Span[0];
            result[0] += (Mean(count, data, t) - result[0]) * lastShare;
        }
    }

    private static double[] OnRing(Mesh1D mesh)
    {
        double[] volumes = mesh.Volumes[..^1];
        volumes[0] += mesh.Volumes[^1];
        return volumes;
    }

    // Data are taken as constant on each half cell, so that they may jump at the node.
    private double Mean(int node, Func<double, double, double> data, double t)
    {
        bool hasLeft = node > 0 && mesh.Width(node - 1) > 0;
        bool hasRight = node < mesh.Cells && mesh.Width(node) > 0;
        double value = data(hasLeft ? mesh.Before(node) : mesh.After(node), t);
        if (!hasLeft || !hasRight)
        {
            return value;
        }

        double rightShare = mesh.HalfVolume(node, node) / mesh.Volumes[node];
        return value + ((data(mesh.After(node), t) - value) * rightShare);
    }
}
