namespace AdaptiveTimeStepping;

/// <summary>What a part of a face covers on one side of a node, and where its data are read there.</summary>
/// <param name="Node">The node; of periodic twins, the first.</param>
/// <param name="Area">The area that it covers.</param>
/// <param name="IsMost">Whether that is more than half of the node's area on this side.</param>
/// <param name="Point">A point of the part: just beside the node if it covers all, and else near the middle.</param>
/// <param name="CellMiddle">The middle of the cell's side, where the velocity is read.</param>
internal readonly record struct FacePiece(int Node, double Area, bool IsMost, Point Point, Point CellMiddle)
{
    /// <summary>Where the data of a region are read. See <see cref="Region.Outlet"/>.</summary>
    public Point PointFor(bool isOutlet) => isOutlet ? CellMiddle : Point;
}

/// <summary>
/// How the faces of a grid are shared out between their own conditions and their <see cref="FacePart"/>s.
/// </summary>
internal sealed class FaceCover
{
    // Data are read this share of a half cell from a node, so that they may jump there.
    private const double Beside = 1e-9;

    private readonly Lattice _lattice;
    private readonly Func<int, int> _firstTwin;

    // By the index of the part, and then by node. It holds only the faces that have parts.
    private readonly Dictionary<int, ILookup<int, FacePiece>> _pieces = [];

    /// <param name="lattice">The nodes.</param>
    /// <param name="parts">The whole faces, and then their parts.</param>
    /// <param name="firstTwin">Gives the node itself, or its twin on the near face of a periodic pair.</param>
    /// <exception cref="ArgumentException">A part does not fit its face.</exception>
    public FaceCover(Lattice lattice, BoundaryPart[] parts, Func<int, int> firstTwin)
    {
        (_lattice, _firstTwin) = (lattice, firstTwin);
        foreach (
            BoundaryPart[] onFace in parts
                .GroupBy(part => part.Face, (_, group) => group.ToArray())
                .Where(group => group.Length > 1)
        )
        {
            ILookup<int, FacePiece> byPart = lattice
                .NodesOn(onFace[0])
                .SelectMany(lattice.HalfCellsAt, (node, reach) => Divide(node, reach, onFace))
                .SelectMany(pieces => pieces)
                .ToLookup(owned => owned.Part, owned => owned.Piece);
            Array.ForEach(onFace, part => _pieces[part.Index] = byPart[part.Index].ToLookup(piece => piece.Node));
            Array.ForEach(onFace[1..], part => Check(part, onFace[0]));
        }
    }

    /// <summary>All the pieces of a part; null if it is a face that has no parts.</summary>
    public FacePiece[]? PiecesOf(BoundaryPart part) =>
        _pieces.GetValueOrDefault(part.Index)?.SelectMany(atNode => atNode).ToArray();

    /// <summary>The same at one node.</summary>
    public IEnumerable<FacePiece>? PiecesAt(BoundaryPart part, int node) =>
        _pieces.GetValueOrDefault(part.Index)?[_firstTwin(node)];

    /// <summary>
    /// Whether a part fixes the value of a node on its face. A store takes every node that it has any area of, so that
    /// all of it is mixed.
    /// </summary>
    public bool Reaches(BoundaryPart part, int node) =>
        PiecesAt(part, node)?.Any(piece => piece.IsMost || part.Condition.Store is not null) ?? true;

    /// <summary>Shares out the side of one of a node's half cells.</summary>
    private IEnumerable<(int Part, FacePiece Piece)> Divide(int node, Vector3D reach, BoundaryPart[] onFace)
    {
        Vector3D corner = Vector3D.Of(_lattice.Position(node));
        Vector3D[] edges =
        [
            .. Enumerable
                .Range(0, _lattice.Dimensions)
                .Where(axis => axis != onFace[0].Axis)
                .Select(axis => reach[axis] * Vector3D.Unit(axis)),
        ];
        double size = edges.Aggregate(1.0, (product, edge) => product * edge.Length);
        List<(int Part, Point Point, double Area)> samples = [];

        // No three squares of neighbouring labels lie on a straight line, so the rule sees every change of owner.
        new AdaptiveCubature(edges.Length, scale: 1).Integrate(
            place => Math.Pow(OwnerOf(PointAt(place)), 2),
            (place, weight, label) =>
                samples.Add(
                    (
                        (int)Math.Sqrt(label),
                        PointAt(place),
                        weight * size * _lattice.MeshAlong(0).Area(PointAt(place).X)
                    )
                )
        );

        double total = samples.Sum(sample => sample.Area);
        foreach (var owned in samples.Where(sample => sample.Area > 0).GroupBy(sample => sample.Part))
        {
            double area = owned.Sum(sample => sample.Area);
            Vector3D middle = owned.Aggregate(default(Vector3D), (sum, sample) =>
                sum + (sample.Area / area * Vector3D.Of(sample.Point))
            );
            Point inside =
                area == total
                    ? PointAt(new Vector3D(Beside, Beside, 0))
                    : owned.MinBy(sample => (Vector3D.Of(sample.Point) - middle).Length).Point;
            yield return (
                owned.Key,
                new FacePiece(_firstTwin(node), area, area > total / 2, inside, PointAt(new Vector3D(1, 1, 0)))
            );
        }

        Point PointAt(Vector3D place) =>
            (corner + (place.X * edges[0]) + (edges.Length > 1 ? place.Y * edges[1] : default)).ToPoint();

        int OwnerOf(Point point) => Array.FindLast(onFace, part => part.Patch?.Contains(point) ?? true)!.Index;
    }

    private void Check(BoundaryPart part, BoundaryPart face)
    {
        bool isAxis = face.Axis == 0 && _lattice.MeshAlong(0).Area(_lattice.MeshAlong(0).EndPosition(face.Side)) == 0;
        string? fault = face switch
        {
            _ when part.IsPeriodic || face.IsPeriodic => "cannot be Periodic, nor lie on a periodic face",
            _ when isAxis => "lies on the axis of the Cylinder, which has no area",
            { Condition: ZeroCurvatureCondition } => "cannot lie on a face with ZeroCurvature",
            _ when _pieces[part.Index].Count == 0 =>
                $"covers nothing of the face {face.Name}, or too little for its grid to see",
            _ when part.IsHeld && !PiecesOf(part)!.Any(piece => piece.IsMost) =>
                "is too narrow to hold a node. Put grid lines on its edges",
            _ when !part.IsHeld && PiecesOf(part)!.All(piece => Reaches(face, piece.Node)) && face.IsHeld =>
                "is too narrow to free a node of its held face. Make it two cells wide or more",
            _ => null,
        };
        if (fault is not null)
        {
            throw new ArgumentException($"{part.Name} {fault}.", part.Name);
        }
    }
}
