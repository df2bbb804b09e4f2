namespace AdaptiveTimeStepping;

/// <summary>
/// The three-point formulas around each node of one axis, each multiplied by the node's volume along that axis. At an
/// end they are one-sided. On a ring the first node stands for the last too, which gets no weight.
/// </summary>
internal sealed class AxisDifferences
{
    /// <summary>The places in a formula: the node before, the node itself and the node after.</summary>
    public const int Width = 3;

    private readonly Star[] _stars;

    public AxisDifferences(Mesh1D mesh, BoundaryPart low, BoundaryPart high)
    {
        _stars = new Star[mesh.Nodes.Length];
        for (int node = 0; node < _stars.Length; node++)
        {
            _stars[node] = low.IsPeriodic && node == mesh.Cells ? default : StarAt(mesh, node, low.IsPeriodic);
        }

        foreach (BoundaryPart end in new[] { low, high }.Where(end => end.Condition is ZeroCurvatureCondition))
        {
            RemoveCurvature(mesh, end.Side);
        }
    }

    public double Volume(int node) => _stars[node].Volume;

    /// <summary>An entry of x⁻ᵐ (xᵐ uₓ)ₓ, whose node is given by its distance along the axis.</summary>
    public NodeWeight Second(int node, int place) => Entry(_stars[node], place, _stars[node].Second);

    /// <summary>The same for uₓ.</summary>
    public NodeWeight First(int node, int place) => Entry(_stars[node], place, _stars[node].First);

    /// <summary>
    /// The same as a factor of a mixed derivative. That goes where the curvature does, or what is left of the tensor at
    /// the edge would be indefinite.
    /// </summary>
    public NodeWeight FirstInMixed(int node, int place) => _stars[node].IsStraight ? default : First(node, place);

    /// <summary>The second derivative times the narrower of the two cells, and so nothing at an end.</summary>
    public NodeWeight Bend(int node, int place)
    {
        NodeWeight second = Second(node, place);
        return second with { Weight = second.Weight * _stars[node].Narrower };
    }

    /// <summary>
    /// The least k / |v| at which no neighbour has a negative weight, for a flow in a direction, 1 or −1. It is half a
    /// cell.
    /// </summary>
    public double UpwindLength(int node, int direction)
    {
        (Pair first, Pair second) = (_stars[node].First, _stars[node].Second);
        (double carried, double diffused) =
            direction > 0 ? (first.After, second.After) : (-first.Before, second.Before);
        return diffused > 0 ? carried / diffused : 0;
    }

    // The weights add up to zero, so the node's own follows from those of its neighbours.
    private static NodeWeight Entry(Star star, int place, Pair weights) =>
        place switch
        {
            0 => new(star.ToBefore, weights.Before),
            1 => new(0, -weights.Before - weights.After),
            _ => new(star.ToAfter, weights.After),
        };

    private static Star StarAt(Mesh1D mesh, int node, bool isRing)
    {
        if (node == mesh.Cells)
        {
            double last = mesh.Volumes[node];
            return new Star(
                ToBefore: -1,
                ToAfter: 0,
                last,
                First: new(-last / mesh.Width(node - 1), 0),
                Second: new(mesh.Shape(node - 1), 0)
            );
        }

        if (node == 0 && !isRing)
        {
            return new Star(
                ToBefore: 0,
                ToAfter: 1,
                mesh.Volumes[0],
                First: new(0, mesh.Volumes[0] / mesh.Width(0)),
                Second: new(0, mesh.Shape(0))
            );
        }

        int cellBefore = node > 0 ? node - 1 : mesh.Cells - 1;
        double volume = mesh.HalfVolume(node, node) + mesh.HalfVolume(cellBefore + 1, cellBefore);
        (double before, double after) = (mesh.Width(cellBefore), mesh.Width(node));

        // Each slope is weighed by the width of the other cell, which is exact for a parabola.
        double scale = volume / (before + after);
        var first = new Pair(-scale * after / before, scale * before / after);
        var second = new Pair(mesh.Shape(cellBefore), mesh.Shape(node));
        return new Star(ToBefore: cellBefore - node, ToAfter: 1, volume, first, second, Math.Min(before, after));
    }

    /// <summary>
    /// The slope at the end is that of the cell beside it, so in a slab nothing is left of the diffusion.
    /// </summary>
    private void RemoveCurvature(Mesh1D mesh, Side side)
    {
        (int node, int cell) = (mesh.EndNode(side), mesh.EndCell(side));
        double weight = mesh.Shape(cell) - (mesh.Area(mesh.Nodes[node]) / mesh.Width(cell));
        _stars[node] = _stars[node] with
        {
            Second = side == Side.Left ? new(0, weight) : new(weight, 0),
            IsStraight = true,
        };
    }

    /// <summary>The weights of a node's two neighbours.</summary>
    private readonly record struct Pair(double Before, double After);

    /// <summary>
    /// The distances from a node to its neighbours, its volume, its formulas, its narrower cell, and whether it is an
    /// edge of zero curvature.
    /// </summary>
    private readonly record struct Star(
        int ToBefore,
        int ToAfter,
        double Volume,
        Pair First,
        Pair Second,
        double Narrower = 0,
        bool IsStraight = false
    );
}
