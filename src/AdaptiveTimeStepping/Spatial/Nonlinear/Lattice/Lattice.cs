namespace AdaptiveTimeStepping;

/// <summary>
/// All the nodes of a line or a tensor grid, the held ones and both ends of a ring included, x varying fastest. Terms
/// that depend on the solution are evaluated over these, so that neighbours are always a fixed stride apart.
/// </summary>
internal sealed class Lattice(Mesh1D[] meshes) : INodeSet
{
    private const int MostAxes = 3;

    public int Dimensions => meshes.Length;

    public int NodeCount { get; } = meshes.Aggregate(1, (count, mesh) => count * mesh.Nodes.Length);

    /// <summary>Whether the unknowns of its domain form a lattice too.</summary>
    public bool HasBandedMatrices { get; init; } = true;

    /// <inheritdoc cref="FaceCover.PiecesOf"/>
    public Func<BoundaryPart, FacePiece[]?> PiecesOf { get; init; } = _ => null;

    public Mesh1D MeshAlong(int axis) => meshes[axis];

    public int Stride(int axis) => axis == 0 ? 1 : meshes[axis - 1].Nodes.Length * Stride(axis - 1);

    /// <summary>How far along an axis a node is.</summary>
    public int Place(int node, int axis) => node / Stride(axis) % meshes[axis].Nodes.Length;

    /// <summary>The same for every node.</summary>
    public int[] PlacesAlong(int axis)
    {
        (int stride, int length) = (Stride(axis), meshes[axis].Nodes.Length);
        return [.. Enumerable.Range(0, NodeCount).Select(node => node / stride % length)];
    }

    /// <summary>Whether the cell with this first corner is the gap of a contact.</summary>
    public bool IsGap(int corner) =>
        Enumerable.Range(0, Dimensions).Any(axis => meshes[axis].Width(Place(corner, axis)) == 0);

    /// <summary>The node at the least coordinates of each cell.</summary>
    public int[] FirstCorners() =>
        [
            .. Enumerable
                .Range(0, NodeCount)
                .Where(node => Enumerable.Range(0, Dimensions).All(axis => HasLink(node, axis))),
        ];

    public GridSites AtNodes() =>
        Products(axis => [Array.ConvertAll(meshes[axis].Nodes, x => new AxisRule(x))]).Single();

    public GridSites AtCellMiddles() =>
        Products(axis =>
                [
                    [
                        .. Enumerable
                            .Range(0, meshes[axis].Cells)
                            .Select(cell => new AxisRule(meshes[axis].Middle(cell))),
                    ],
                ]
            )
            .Single();

    /// <summary>Whether a link leads on from a node along an axis.</summary>
    public bool HasLink(int node, int axis) => Place(node, axis) < meshes[axis].Cells;

    public Point Position(int node)
    {
        Point point = default;
        for (int axis = 0; axis < Dimensions; axis++)
        {
            point = point.With(axis, meshes[axis].Nodes[Place(node, axis)]);
        }

        return point;
    }

    public Point OwnSide(int node)
    {
        Point point = default;
        for (int axis = 0; axis < Dimensions; axis++)
        {
            point = point.With(axis, meshes[axis].OwnSide(Place(node, axis)));
        }

        return point;
    }

    /// <summary>The nearest point, or along a periodic axis the one that is whole periods away.</summary>
    public Point Inside(Point point, WeakForm form)
    {
        foreach ((int axis, Mesh1D mesh) in meshes.Index())
        {
            (double low, double high) = (mesh.Nodes[0], mesh.Nodes[^1]);
            double periods = form.End(axis, Side.Left).IsPeriodic ? Math.Floor((point[axis] - low) / (high - low)) : 0;
            point = point.With(axis, Math.Clamp(point[axis] - (periods * (high - low)), low, high));
        }

        return point;
    }

    /// <summary>The boxes that make up a node's control volume, each as the step to its far corner.</summary>
    public List<Vector3D> HalfCellsAt(int node)
    {
        List<Vector3D> boxes = new(1 << Dimensions) { default };
        for (int axis = 0; axis < Dimensions; axis++)
        {
            (double before, double after) = HalfWidthsAt(node, axis);
            for (int box = boxes.Count - 1; box >= 0; box--)
            {
                if (before > 0 && after > 0)
                {
                    boxes.Add(boxes[box] + (after * Vector3D.Unit(axis)));
                }

                boxes[box] += (before > 0 ? -before : after) * Vector3D.Unit(axis);
            }
        }

        return boxes;
    }

    /// <summary>
    /// The step to a corner of the largest box in a node's control volume that has the node at its centre.
    /// </summary>
    public Vector3D CentredReach(int node)
    {
        Vector3D reach = default;
        for (int axis = 0; axis < Dimensions; axis++)
        {
            (double before, double after) = HalfWidthsAt(node, axis);
            reach += Math.Min(before, after) * Vector3D.Unit(axis);
        }

        return reach;
    }

    public IEnumerable<NonlinearTerm> NonlinearTransport(WeakForm form, int field) =>
        new LatticeTransport(this, form).NonlinearTerms(field);

    public IEnumerable<TermSites> SitesOf(NonlinearTerm term, Func<int, bool> counts) =>
        new LatticeSites(this, term).All(counts);

    public NodalJacobian CreateJacobian(SpatialTerms terms) =>
        terms.Fields is [var only] && HasBandedMatrices
            ? new SingleFieldJacobian(this, only, terms.UsedNodes[0], terms.GainsOnNodes)
            : CoupledJacobian.OnLattice(this, terms);

    /// <summary>The blocks of a <see cref="NodalJacobian"/>, with bands only where a term reads neighbours.</summary>
    public MatrixArrays?[][] CreateBlocks(int fields, NonlinearTerm[] terms)
    {
        return NodalJacobian.CreateBlocks(
            fields,
            terms,
            term => term.ReadsNeighbours,
            isWide => WithBands(isWide ? Dimensions : 0)
        );

        MatrixArrays WithBands(int axes) =>
            new(new double[NodeCount], VectorMath.Allocate(axes, NodeCount), VectorMath.Allocate(axes, NodeCount));
    }

    public int[] NodesOn(BoundaryPart part)
    {
        int stride = Stride(part.Axis);
        int length = meshes[part.Axis].Nodes.Length;
        int end = meshes[part.Axis].EndNode(part.Side);
        int[] nodes = new int[NodeCount / length];
        for (int i = 0; i < nodes.Length; i++)
        {
            (int block, int offset) = Math.DivRem(i, stride);
            nodes[i] = offset + (stride * (end + (length * block)));
        }

        return nodes;
    }

    /// <summary>
    /// Rules for the control volumes. Unsplit there is one, of means. Split there is one for each corner of the
    /// volumes, in which a corner that is missing has no weight.
    /// </summary>
    public IEnumerable<GridSites> Volumes(bool isSplit) => Products(axis => Halves(axis, isSplit, inCells: false));

    /// <summary>
    /// The same for the <see cref="NodesOn"/> a part of the boundary. See <see cref="Region.Outlet"/>.
    /// </summary>
    public IEnumerable<GridSites> Face(BoundaryPart part, bool isSplit, bool isOutlet)
    {
        double x = meshes[part.Axis].EndPosition(part.Side);
        AxisRule[] across = [new AxisRule(x, meshes[part.Axis].Area(x))];
        return Products(axis => axis == part.Axis ? [across] : Halves(axis, isSplit, isOutlet));
    }

    /// <summary>The same for the cross-section of the link that leads on from each node along an axis.</summary>
    public IEnumerable<GridSites> Links(int along, bool isSplit)
    {
        Mesh1D mesh = meshes[along];
        AxisRule[] middles = [.. Enumerable.Range(0, mesh.Cells).Select(Middle), new(mesh.Middle(mesh.Cells - 1), 0)];
        return Products(axis => axis == along ? [middles] : Halves(axis, isSplit, inCells: true));

        // A contact has a conductance of its own.
        AxisRule Middle(int cell) => new(mesh.Middle(cell), mesh.Width(cell) > 0 ? mesh.Area(mesh.Middle(cell)) : 0);
    }

    private (double Before, double After) HalfWidthsAt(int node, int axis)
    {
        (Mesh1D mesh, int place) = (meshes[axis], Place(node, axis));
        return (place > 0 ? mesh.Width(place - 1) / 2 : 0, place < mesh.Cells ? mesh.Width(place) / 2 : 0);
    }

    private AxisRule[][] Halves(int axis, bool isSplit, bool inCells)
    {
        Mesh1D mesh = meshes[axis];
        var means = new AxisRule[mesh.Nodes.Length];
        for (int node = 0; node < means.Length; node++)
        {
            (int after, int before) = (mesh.CellBeside(node, Side.Right), mesh.CellBeside(node, Side.Left));
            AxisRule first = Half(node, after);
            AxisRule second = before != after ? Half(node, before) : first with { FirstWeight = 0 };
            means[node] = first with { Second = second.First, SecondWeight = second.FirstWeight };
        }

        if (!isSplit)
        {
            return [means];
        }

        return
        [
            Array.ConvertAll(means, rule => new AxisRule(rule.First, rule.FirstWeight)),
            Array.ConvertAll(means, rule => new AxisRule(rule.Second, rule.SecondWeight)),
        ];

        AxisRule Half(int node, int cell)
        {
            double beside = cell == node ? mesh.After(node) : mesh.Before(node);
            return new AxisRule(inCells ? mesh.Middle(cell) : beside, mesh.HalfVolume(node, cell));
        }
    }

    /// <summary>Every way to take one of the choices of rules along each axis.</summary>
    private IEnumerable<GridSites> Products(Func<int, AxisRule[][]> choicesAlong)
    {
        AxisRule[][][] choices = [.. Enumerable.Range(0, MostAxes).Select(Choices)];
        return from x in choices[0]
            from y in choices[1]
            from z in choices[2]
            select new GridSites(Dimensions, [x, y, z]);

        AxisRule[][] Choices(int axis) =>
            axis < Dimensions
                ? choicesAlong(axis)
                :
                [
                    [new AxisRule(0)],
                ];
    }
}
