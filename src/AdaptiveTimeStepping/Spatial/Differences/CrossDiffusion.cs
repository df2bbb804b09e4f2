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

    public ISites Points { get; } = lattice.AtCellMiddles();

    public IEnumerable<DifferenceTerm> Of(CrossConductivity cross)
    {
        (int x, int y) = (lattice.Stride(cross.First), lattice.Stride(cross.Second));
        if (lattice.Dimensions == 2)
        {
            // In a cylinder, the depth of a cell is its radius.
            Mesh1D radii = lattice.MeshAlong(0);
            double[] depths = Array.ConvertAll(_cells, cell => radii.Area(radii.Middle(lattice.Place(cell, 0))));
            return [.. Diagonals(cross.Data, depths, 0, x, y), Twist(cross.Data, depths, x, y)];
        }

        // Each of the two faces that lie in the plane of the two axes takes half of the cell.
        int normal = 3 - cross.First - cross.Second;
        double[] halves = Array.ConvertAll(_cells, cell =>
            0.5 * lattice.MeshAlong(normal).Width(lattice.Place(cell, normal))
        );
        return
        [
            .. Diagonals(cross.Data, halves, 0, x, y),
            .. Diagonals(cross.Data, halves, lattice.Stride(normal), x, y),
        ];
    }

    private DifferenceTerm[] Diagonals(NamedCoefficient data, double[] depths, int corner, int x, int y) =>
        [
            Square(data, -0.5, depths, new(corner + x + y, 1), new(corner, -1)),
            Square(data, 0.5, depths, new(corner + x, 1), new(corner + y, -1)),
        ];

    /// <summary>
    /// A term of higher order that cancels the link of the wrong sign along one diagonal. The plane then has the matrix
    /// of triangles that are cut along the other, and no undershoot while |k| is within the links along the axes.
    /// </summary>
    private DifferenceTerm Twist(NamedCoefficient data, double[] depths, int x, int y) =>
        Square(
            data with
            {
                Coefficient = data.Coefficient.Magnitude(),
            },
            0.5,
            depths,
            new(0, 1),
            new(x, -1),
            new(y, -1),
            new(x + y, 1)
        );

    /// <summary>A term whose matrix is that of the square of a difference.</summary>
    private DifferenceTerm Square(NamedCoefficient data, double factor, double[] depths, params NodeWeight[] difference)
    {
        var stencils = Stencils.Around(_cells, difference);
        double[] weights = Array.ConvertAll(depths, depth => factor * depth);
        return new DifferenceTerm(
            data,
            new Differences(Points, weights, stencils, stencils) { Other = _ => MeansOfCorners() }
        );
    }

    private Stencils MeansOfCorners()
    {
        int[] corners = [0];
        for (int axis = 0; axis < lattice.Dimensions; axis++)
        {
            corners = [.. corners, .. corners.Select(corner => corner + lattice.Stride(axis))];
        }

        return Stencils.Around(
            _cells,
            Array.ConvertAll(corners, corner => new NodeWeight(corner, 1.0 / corners.Length))
        );
    }
}
