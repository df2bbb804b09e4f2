namespace AdaptiveTimeStepping.Tests;

/// <summary>
/// One equation in x on every kind of domain. The ends are at x = 0 and 1, and all other sides are insulated.
/// </summary>
internal sealed record Body(ISolvable<Solution> Equation, Func<Solution, SpatialSolution> Field, int Dimensions)
{
    public static TheoryData<string> Kinds =>
        ["line", "plane", "box", "mesh", "coupled line", "coupled plane", "coupled mesh"];

    /// <summary>On a coupled system it is field 1, beside one that only decays.</summary>
    public static Body Of(
        string kind,
        int cells,
        Coefficient conductivity,
        Boundary left,
        Boundary right,
        Coefficient source,
        Coefficient initial
    )
    {
        Grid1D x = Balance.Unit(cells);
        Grid1D y = Balance.Unit(2);
        var line = new Diffusion1D(x)
        {
            Conductivity = conductivity,
            Left = left,
            Right = right,
            Source = source,
            Initial = initial.AsInitial,
        };
        var plane = new Diffusion2D(x, y)
        {
            Conductivity = conductivity,
            Left = left,
            Right = right,
            Source = source,
            Initial = initial.AsInitial,
        };
        var mesh = new MeshDiffusion(UnitMeshes.Of("quadrilateral", cells, warp: 0))
        {
            Conductivity = conductivity,
            Boundaries = [("x0", left), ("x1", right)],
            Source = source,
            Initial = initial,
        };
        return kind switch
        {
            "line" => new(line, Itself, 1),
            "plane" => new(plane, Itself, 2),
            "box" => new(
                new Diffusion3D(x, y, y)
                {
                    Conductivity = conductivity,
                    Left = left,
                    Right = right,
                    Source = source,
                    Initial = initial.AsInitial,
                },
                Itself,
                3
            ),
            "mesh" => new(mesh, Itself, 2),
            "coupled line" => new(
                new CoupledDiffusion1D(new Diffusion1D(x) { Reaction = 1 }, line),
                all => ((CoupledSolution1D)all).Field(1),
                1
            ),
            "coupled plane" => new(
                new CoupledDiffusion2D(new Diffusion2D(x, y) { Reaction = 1 }, plane),
                all => ((CoupledSolution<Solution2D>)all).Field(1),
                2
            ),
            _ => new(
                new CoupledMeshDiffusion(new MeshDiffusion(mesh.Mesh) { Reaction = 1 }, mesh),
                all => ((CoupledSolution<MeshSolution>)all).Field(1),
                2
            ),
        };

        static SpatialSolution Itself(Solution solution) => (SpatialSolution)solution;
    }

    public double ValueAt(Solution solution, double x, double t) =>
        Field(solution) switch
        {
            Solution1D line => line.ValueAt(x, t),
            Solution2D plane => plane.ValueAt(x, 0.5, t),
            Solution3D box => box.ValueAt(x, 0.5, 0.5, t),
            var mesh => ((MeshSolution)mesh).ValueAt(x, 0.5, t),
        };

    public Reading Reading(double x, double t, double value) =>
        (
            Dimensions switch
            {
                1 => new Reading(x, t, value),
                2 => new Reading(x, 0.5, t, value),
                _ => new Reading(x, 0.5, 0.5, t, value),
            }
        ) with
        {
            Field = Equation.GetType().Name.StartsWith("Coupled", StringComparison.Ordinal) ? 1 : 0,
        };

    /// <summary>The rate at which sin πx decays on a uniform grid, for a conductivity of 1.</summary>
    public static double Rate(int cells) => Math.Pow(2 * cells * Math.Sin(Math.PI / (2 * cells)), 2);

    public static Coefficient Sine { get; } = Coefficient.OfSpace(x => Math.Sin(Math.PI * x));

    /// <summary>
    /// A source that gives the nodes of a uniform grid sin πx. Elements spread a source over their nodes, which weakens
    /// it.
    /// </summary>
    public static Coefficient NodalSine(string kind, int cells)
    {
        double[] nodes = [.. Balance.Unit(cells).Nodes];
        double weakening = kind.EndsWith("mesh", StringComparison.Ordinal) ? (2 + Math.Cos(Math.PI / cells)) / 3 : 1;
        return Coefficient.Table(
            Coefficient.OfSpace(x => x),
            nodes,
            Array.ConvertAll(nodes, x => Math.Sin(Math.PI * x) / weakening)
        );
    }

    public static Boundary Zero { get; } = Boundary.Dirichlet(0);

    public static Diffusion1D Rod(int cells) => new(Balance.Unit(cells)) { Left = Zero, Right = Zero };
}
