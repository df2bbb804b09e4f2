namespace AdaptiveTimeStepping.Tests;

/// <summary>
/// Meshes of the unit square and cube. The regions "west" and "east" meet at x = ½, and the boundaries are "x0", "x1",
/// "y0" and so on, and "all".
/// </summary>
internal static class UnitMeshes
{
    // The elements of a cell, by its corners, whose bits are x, y and z.
    private static readonly Dictionary<string, (int Dimensions, string Elements)> Cells = new()
    {
        ["triangle"] = (2, "013 032"),
        ["quadrilateral"] = (2, "0132"),
        ["tetrahedron"] = (3, "0137 0157 0237 0267 0457 0467"),
        ["prism"] = (3, "013457 032476"),
        ["hexahedron"] = (3, "01324576"),
    };

    public static TheoryData<string> Shapes => [.. Cells.Keys];

    public static TheoryData<string, int> ShapesAndDegrees
    {
        get
        {
            TheoryData<string, int> data = [];
            foreach (string shape in Cells.Keys)
            {
                data.Add(shape, 1);
                data.Add(shape, 2);
            }

            return data;
        }
    }

    /// <param name="shape">The name of the elements.</param>
    /// <param name="cells">An even number along each axis.</param>
    /// <param name="warp">How far the nodes are moved, smoothly, within the faces and the plane x = ½.</param>
    public static ElementMesh Of(string shape, int cells, double warp = 0.03)
    {
        (int dimensions, string split) = Cells[shape];
        int side = cells + 1;
        int[][] places =
        [
            .. Enumerable
                .Range(0, (int)Math.Pow(side, dimensions))
                .Select(n => new[] { n % side, n / side % side, n / side / side }),
        ];
        int[] origins = [.. Enumerable.Range(0, places.Length).Where(node => places[node].Max() < cells)];
        int[][] elements =
        [
            .. from origin in origins
            from corners in ElementShape.Digits(split)
            select Array.ConvertAll(corners, bits =>
                origin + (bits & 1) + (side * ((bits >> 1 & 1) + (side * (bits >> 2))))
            ),
        ];
        ElementMesh mesh = ElementMesh.FromArrays(
            Array.ConvertAll(places, place => Warped([.. place.Select(i => (double)i / cells)], warp)[..dimensions]),
            elements,
            Array.ConvertAll(elements, element => places[element[0]][0] < cells / 2 ? "west" : "east")
        );
        for (int face = 0; face < 2 * dimensions; face++)
        {
            (int axis, int end) = Math.DivRem(face, 2);
            mesh = mesh.WithBoundary($"{"xyz"[axis]}{end}", (x, y, z) =>
                Math.Abs(new[] { x, y, z }[axis] - end) < 1e-9
            );
        }

        return mesh.WithBoundary("all", (_, _) => true);
    }

    public static ElementMesh Model(string name) =>
        ElementMesh.Read(
            Path.Combine(
                Checkout.Root,
                "tests",
                "AdaptiveTimeStepping.Tests",
                "Spatial",
                "Unstructured",
                "Models",
                name
            )
        );

    /// <summary>A function of (x, y, z) that is given z = 0 on a plane mesh.</summary>
    public static Coefficient InSpace(this ElementMesh mesh, Func<double, double, double, double> value) =>
        mesh.Dimensions == 2 ? Coefficient.OfSpace((x, y) => value(x, y, 0)) : Coefficient.OfSpace(value);

    /// <summary>The value on a mesh of either dimension.</summary>
    public static double At(this MeshSolution solution, double x, double y, double z, double t) =>
        solution.Mesh.Dimensions == 2 ? solution.ValueAt(x, y, t) : solution.ValueAt(x, y, z, t);

    /// <summary>The L₂ error at the end, from evenly scattered points of the unit square or cube.</summary>
    public static double Error(this MeshSolution solution, Coefficient exact)
    {
        IEnumerable<double> errors =
            from i in Enumerable.Range(1, 3000)
            let at = (X: i * Math.Sqrt(2) % 1, Y: i * Math.Sqrt(3) % 1, Z: i * Math.Sqrt(5) % 1)
            select solution.At(at.X, at.Y, at.Z, solution.End) - exact.ValueAt(at.X, at.Y, at.Z, solution.End);
        return Math.Sqrt(errors.Average(error => error * error));
    }

    public static SolverOptions EndOnly(double end, double tolerance = 1e-8) =>
        new() { RelativeTolerance = tolerance, OutputTimes = [end] };

    // It is periodic, so that opposite faces stay alike.
    private static double[] Warped(double[] p, double warp)
    {
        double[] sines = Array.ConvertAll(p, x => Math.Sin(2 * Math.PI * x));
        double[] bumps = Array.ConvertAll(p, x => Math.Sin(Math.PI * x));
        return
        [
            p[0] + (warp * sines[0] * bumps[1]),
            p[1] + (warp * sines[1] * bumps[2]) + (warp * bumps[1] * bumps[0]),
            p[2] + (warp * bumps[2] * bumps[0]),
        ];
    }
}
