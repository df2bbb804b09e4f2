namespace AdaptiveTimeStepping;

/// <summary>
/// What an entry beside the diagonal of the conductivity tensor adds on a grid. In each cell, 2 k uₓ u_y is k / 2 times
/// the difference of the squared changes along the two diagonals. That is symmetric, conserves, and stays positive
/// definite with the links along the axes.
/// </summary>
internal sealed class CrossDiffusion(Lattice lattice)
{
    // The first corner of each cell.
    private readonly int[] _cells = lattice.FirstCorners();

    private readonly bool[] _isGap = Array.ConvertAll(lattice.FirstCorners(), lattice.IsGap);

    public ISites Points { get; } = lattice.AtCellMiddles();

    public IEnumerable<DifferenceTerm> Of(CrossConductivity cross)
    {
        // The distances between the numbers of neighbouring nodes. Here x and y are the two axes that the entry joins.
        (int alongX, int alongY) = (lattice.Stride(cross.First), lattice.Stride(cross.Second));
        if (lattice.Dimensions == 2)
        {
            // In a cylinder, the depth of a cell is its radius.
            Mesh1D radii = lattice.MeshAlong(0);
            double[] depths = Array.ConvertAll(_cells, cell => radii.Area(radii.Middle(lattice.Place(cell, 0))));
            return [.. Diagonals(cross.Data, depths, 0, alongX, alongY), Twist(cross.Data, depths, alongX, alongY)];
        }

        // Each of the two faces that lie in the plane of the two axes takes half of the cell.
        int normal = Enumerable.Range(0, lattice.Dimensions).Except([cross.First, cross.Second]).Single();
        double[] halves = Array.ConvertAll(_cells, cell =>
            0.5 * lattice.MeshAlong(normal).Width(lattice.Place(cell, normal))
        );
        return
        [
            .. Diagonals(cross.Data, halves, 0, alongX, alongY),
            .. Diagonals(cross.Data, halves, lattice.Stride(normal), alongX, alongY),
        ];
    }

    /// <summary>The links along an axis, cell by cell. See <see cref="WeakForm.ConductsByCells"/>.</summary>
    public IEnumerable<DifferenceTerm> Along(int axis, NamedCoefficient conductivity)
    {
        int[] across = [.. Enumerable.Range(0, lattice.Dimensions).Except([axis])];
        return from corner in CornersAlong(across)
            let conductances = Array.ConvertAll(_cells, cell => Conductance(cell, cell + corner))
            select Square(conductivity, -1, conductances, new(corner + lattice.Stride(axis), 1), new(corner, -1));

        double Conductance(int cell, int node) =>
            across.Aggregate(lattice.MeshAlong(axis).Shape(lattice.Place(cell, axis)), (product, other) =>
                product * lattice.MeshAlong(other).HalfVolume(lattice.Place(node, other), lattice.Place(cell, other))
            );
    }

    /// <summary>The distances from the first corner of a cell to those that steps along some axes lead to.</summary>
    private int[] CornersAlong(IEnumerable<int> axes) =>
        axes.Aggregate<int, int[]>([0], (corners, axis) =>
            [.. corners, .. corners.Select(corner => corner + lattice.Stride(axis))]
        );

    private DifferenceTerm[] Diagonals(NamedCoefficient data, double[] depths, int corner, int alongX, int alongY) =>
        [
            Square(data, -0.5, depths, new(corner + alongX + alongY, 1), new(corner, -1)),
            Square(data, 0.5, depths, new(corner + alongX, 1), new(corner + alongY, -1)),
        ];

    /// <summary>
    /// A term of higher order that cancels the link of the wrong sign along one diagonal. The plane then has the matrix
    /// of triangles that are cut along the other, and no undershoot while |k| is within the links along the axes.
    /// </summary>
    private DifferenceTerm Twist(NamedCoefficient data, double[] depths, int alongX, int alongY) =>
        Square(
            data with
            {
                Coefficient = data.Coefficient.Magnitude(),
            },
            0.5,
            depths,
            new(0, 1),
            new(alongX, -1),
            new(alongY, -1),
            new(alongX + alongY, 1)
        );

    /// <summary>A term whose matrix is that of the square of a difference.</summary>
    private DifferenceTerm Square(NamedCoefficient data, double factor, double[] depths, params NodeWeight[] difference)
    {
        var stencils = Stencils.Around(_cells, difference);
        double[] weights = [.. depths.Zip(_isGap, (depth, isGap) => isGap ? 0 : factor * depth)];
        return new DifferenceTerm(
            data,
            new Differences(Points, weights, stencils, stencils) { OtherStencils = _ => MeansOfCorners() }
        );
    }

    private Stencils MeansOfCorners()
    {
        int[] corners = CornersAlong(Enumerable.Range(0, lattice.Dimensions));

        return Stencils.Around(
            _cells,
            Array.ConvertAll(corners, corner => new NodeWeight(corner, 1.0 / corners.Length))
        );
    }
}
