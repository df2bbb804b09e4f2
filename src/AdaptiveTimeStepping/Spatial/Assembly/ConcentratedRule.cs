namespace AdaptiveTimeStepping;

/// <summary>What one node takes of the data at one place.</summary>
internal readonly record struct PointShare(Point Point, int Node, double Weight);

/// <summary>Integrates over a point or along a line, on any domain, knowing only its basis functions.</summary>
/// <param name="basisAt">See <see cref="IDiscreteDomain.BasisAt"/>.</param>
internal sealed class ConcentratedRule(Func<Point, NodeWeight[]> basisAt)
{
    // Where a line leaves a cell is found to this share of its length. The total is exact whatever this is.
    private const double Resolution = 1e-6;

    // A basis function counts as zero below this, since along the side of a cell it is zero only to rounding.
    private const double Rounding = 1e-12;

    // A piece is read from this many resolutions beyond its start, which lies on the side of a cell.
    private const double Entry = 2 * Resolution;

    // Along a line, the basis functions of a cell times smooth data need no more than Gauss's three points.
    private static readonly (double[] Coordinates, double Weight)[] Gauss = SimplexRules.For(1, Exactness.Quintic);

    public PointShare[] SharesOf(Region region)
    {
        if (region.Line is not (Point from, Point to))
        {
            return [.. SharesAt(region.Point!.Value, 1)];
        }

        // So that an end which lies outside is what a message names.
        basisAt(from);
        basisAt(to);
        Vector3D whole = Vector3D.Of(to) - Vector3D.Of(from);
        List<PointShare> shares = [];
        for (double start = 0; start < 1; )
        {
            double end = EndOfPiece(At, start);
            foreach ((double[] barycentric, double weight) in Gauss)
            {
                shares.AddRange(
                    SharesAt(At(double.Lerp(start, end, barycentric[1])), weight * (end - start) * whole.Length)
                );
            }

            start = end;
        }

        return [.. shares];

        Point At(double share) => (Vector3D.Of(from) + (share * whole)).ToPoint();
    }

    private IEnumerable<PointShare> SharesAt(Point point, double weight) =>
        basisAt(point).Select(basis => new PointShare(point, basis.Node, weight * basis.Weight));

    /// <summary>Where the line leaves the cell that it enters at the start, as a share of its length.</summary>
    private double EndOfPiece(Func<double, Point> at, double start)
    {
        (double inside, double beyond) = (Math.Min(start + Entry, 1), 1);

        // A cell is convex, so the line does not come back to it.
        int[] nodes = Support(at(inside));
        while (beyond - inside > Resolution)
        {
            double middle = 0.5 * (inside + beyond);
            (inside, beyond) = Support(at(middle)).All(nodes.Contains) ? (middle, beyond) : (inside, middle);
        }

        return beyond;
    }

    private int[] Support(Point point) =>
        [.. basisAt(point).Where(basis => Math.Abs(basis.Weight) > Rounding).Select(basis => basis.Node)];
}
