namespace AdaptiveTimeStepping;

/// <summary>
/// How the faces of a grid are shared out between their own conditions and their <see cref="FacePart"/>s.
/// </summary>
internal sealed class FaceCover
{
    private readonly Lattice _lattice;
    private readonly Func<int, int> _firstTwin;

    // These hold only the faces that have parts, and of periodic twins only the first.
    private readonly HashSet<Face> _divided = [];
    private readonly Dictionary<(Face Face, int Node), double> _nodeAreas = [];
    private readonly Dictionary<(int Part, int Node), double> _partAreas = [];
    private readonly HashSet<(int Part, int Node)> _reached = [];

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
            _divided.Add(onFace[0].Face);
            Array.ForEach(lattice.NodesOn(onFace[0]), node => Measure(node, onFace));
            Array.ForEach(onFace[1..], part => Check(part, onFace[0]));
        }
    }

    /// <summary>The share that a part has of the area of a node on its face.</summary>
    public double Of(BoundaryPart part, int node) =>
        _divided.Contains(part.Face)
            ? _partAreas.GetValueOrDefault((part.Index, _firstTwin(node))) / _nodeAreas[(part.Face, _firstTwin(node))]
            : 1;

    /// <summary>
    /// Whether a part fixes the value of a node on its face: it covers most of the area on one side of it.
    /// </summary>
    public bool Reaches(BoundaryPart part, int node) =>
        !_divided.Contains(part.Face) || _reached.Contains((part.Index, _firstTwin(node)));

    private void Measure(int node, BoundaryPart[] onFace)
    {
        int[] tangents = [.. Enumerable.Range(0, _lattice.Dimensions).Where(axis => axis != onFace[0].Axis)];
        var rule = new AdaptiveCubature(tangents.Length, scale: 1);
        foreach (Vector3D reach in _lattice.HalfCellsAt(node))
        {
            double size = Math.Abs(tangents.Aggregate(1.0, (product, axis) => product * reach[axis]));
            double[] areas = new double[onFace.Length];

            // Three different powers of two never lie on a straight line, so the rule sees every change of owner.
            rule.Integrate(
                place => Math.ScaleB(1, OwnerOf(PointAt(place))),
                (place, weight, owner) =>
                    areas[Math.ILogB(owner)] += weight * size * _lattice.MeshAlong(0).Area(PointAt(place).X)
            );
            Record(_firstTwin(node), onFace, areas);

            Point PointAt(Vector3D place) =>
                tangents
                    .Index()
                    .Aggregate(_lattice.Position(node), (point, along) =>
                        point.With(along.Item, point[along.Item] + (place[along.Index] * reach[along.Item]))
                    );
        }

        int OwnerOf(Point point) => Array.FindLastIndex(onFace, part => part.Patch?.Contains(point) ?? true);
    }

    /// <summary>Takes in the areas of the parts on one side of a node.</summary>
    private void Record(int node, BoundaryPart[] onFace, double[] areas)
    {
        double total = areas.Sum();
        _nodeAreas[(onFace[0].Face, node)] = _nodeAreas.GetValueOrDefault((onFace[0].Face, node)) + total;
        foreach ((BoundaryPart part, double area) in onFace.Zip(areas).Where(share => share.Second > 0))
        {
            _partAreas[(part.Index, node)] = _partAreas.GetValueOrDefault((part.Index, node)) + area;
            if (area > total / 2)
            {
                _reached.Add((part.Index, node));
            }
        }
    }

    private void Check(BoundaryPart part, BoundaryPart face)
    {
        int[] nodes = _lattice.NodesOn(face);
        bool fixesValue = part.IsHeld || part.Condition.Store is not null;
        string? fault = face switch
        {
            _ when part.IsPeriodic || face.IsPeriodic => "cannot be Periodic, nor lie on a periodic face",
            { Condition: ZeroCurvatureCondition } => "cannot lie on a face with ZeroCurvature",
            _ when !Array.Exists(nodes, node => Of(part, node) > 0) =>
                $"covers nothing of the face {face.Name}, or too little for its grid to see",
            _ when fixesValue && !Array.Exists(nodes, node => Reaches(part, node)) =>
                "is too narrow to hold a node. Put grid lines on its edges",
            _ => null,
        };
        if (fault is not null)
        {
            throw new ArgumentException($"{part.Name} {fault}.", part.Name);
        }
    }
}
