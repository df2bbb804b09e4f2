namespace AdaptiveTimeStepping.Fingerprints;

/// <summary>Equations on the unit interval, square and cube that between them use every term and condition.</summary>
internal static class Equations
{
    private static readonly Coefficient Wave = Coefficient.OfTime(t => Math.Sin(40 * t));
    private static readonly Coefficient Hump = Coefficient.OfSpace(x => Math.Sin(Math.PI * x));

    public static IEnumerable<(string Name, Diffusion1D Equation)> Lines(int cells)
    {
        var box = new Diffusion1D(Grid1D.Uniform(0, 1, cells))
        {
            Left = Boundary.Dirichlet(0),
            Right = Boundary.Dirichlet(0),
            Initial = x => x > 0.25 && x < 0.5 ? 1 : 0,
        };
        Diffusion1D smooth = box with { Initial = x => Math.Sin(Math.PI * x) };
        Coefficient general = Coefficient.OfSpaceTime((x, t) => 1 + (0.5 * Math.Sin((3 * x) + (20 * t))));
        yield return ("box", box);
        yield return ("driven", smooth with { Left = Boundary.Dirichlet(t => Math.Sin(100 * t)) });
        yield return ("varying", smooth with { Conductivity = 1 + (0.9 * Hump * Wave) });
        yield return ("reacting", smooth with { Reaction = 5 * Hump * Wave, Source = Hump });
        yield return ("capacity", smooth with { Capacity = 2 + Wave, Right = Boundary.Dirichlet(t => t) });
        yield return ("general", smooth with { Conductivity = general, Source = general });
        yield return ("jump", smooth with { Source = Coefficient.OfTime(t => t > 0.0437 ? 10 : 0) });
        yield return ("corner", smooth with { Source = Coefficient.OfTime(t => 100 * Math.Abs(t - 0.0437)) });
        yield return ("hidden-jump", smooth with { Source = Coefficient.OfSpaceTime((x, t) => t > 0.06 ? x : 0) });
        yield return ("pulses", smooth with { Left = Boundary.Flux(t => t % 0.01 > 0.009 ? 5 : 0) });
        yield return ("table", smooth with { Left = Boundary.Robin(5, TimeSeries.Linear([0, 0.03, 0.1], [0, 2, 1])) });
        yield return ("transfer", smooth with { Right = Boundary.Robin(2 + Wave, Wave) });
        yield return ("flow", box with { Conductivity = 0.01, Velocity = 4, Right = Boundary.Outflow });
        yield return ("growth", smooth with { Reaction = -40 });
        yield return ("ring", box with { Left = Boundary.Periodic, Right = Boundary.Periodic, Velocity = 3 });
        yield return ("sphere", box with { Geometry = Geometry.Sphere, Left = Boundary.Insulated, Source = 1 });
        yield return ("contact", box with { Contacts = [new Contact(0.5, 3)], Velocity = 1 });
        yield return ("algebraic", smooth with { Capacity = Coefficient.Layered([0, 0.5, 1], [1, 0]) });
    }

    public static IEnumerable<(string Name, CoupledDiffusion1D Equation)> Coupled(Discretization discretization)
    {
        var first = new Diffusion1D(Grid1D.Graded(0, 1, 40, 3))
        {
            Discretization = discretization,
            Left = Boundary.Dirichlet(t => Math.Cos(30 * t)),
            Initial = x => 1 - x,
        };
        Diffusion1D second = first with { Capacity = 2, Left = Boundary.Flux(1), Right = Boundary.Dirichlet(0) };
        var pair = new CoupledDiffusion1D(first, second);
        Coefficient general = Coefficient.OfSpaceTime((x, t) => 1 + x + t);
        yield return ("exchange", pair with { Couplings = [Coupling.Exchange(0, 1, 10 * Hump)] });
        yield return ("conversion", pair with { Couplings = [Coupling.Conversion(0, 1, 2 + Wave)] });
        yield return ("cross", pair with { Couplings = [Coupling.CrossDiffusion(1, 0, 0.3)] });
        yield return ("general", pair with { Couplings = [Coupling.Reaction(1, 0, general)] });
    }

    public static IEnumerable<(string Name, Diffusion2D Equation)> Plates(int cells)
    {
        var plate = new Diffusion2D(Grid1D.Uniform(0, 1, cells), Grid1D.Graded(0, 1, cells, 2))
        {
            Left = Boundary.Dirichlet(0),
            Top = Boundary.Robin(3, 1),
            Initial = (x, y) => x > 0.3 && y < 0.6 ? 1 : 0,
        };
        Coefficient general = Coefficient.OfSpaceTime((x, y, t) => 1 + (x * y) + t);
        yield return ("box", plate);
        yield return ("driven", plate with { Bottom = Boundary.Dirichlet(Hump * Wave), Source = Wave });
        yield return ("varying", plate with { Conductivity = 2 + Wave, Reaction = Hump });
        yield return ("general", plate with { Conductivity = general, Right = Boundary.Flux(general) });
        yield return ("flow", plate with { VelocityX = 20, Right = Boundary.Outflow });
        yield return ("ring", plate with { Left = Boundary.Periodic, Right = Boundary.Periodic });
        yield return ("cylinder", plate with { Geometry = Geometry.Cylinder, Left = Boundary.Insulated });
    }

    public static Diffusion3D Cube(int cells) =>
        new(Grid1D.Uniform(0, 1, cells), Grid1D.Uniform(0, 1, cells), Grid1D.Graded(0, 1, cells, 2))
        {
            Left = Boundary.Dirichlet(t => Math.Sin(20 * t)),
            Top = Boundary.Robin(3, 1),
            ConductivityZ = 3,
            Initial = (x, y, z) => x * y * z,
        };

    /// <summary>The five-point Laplacian on a square, as a user's own sparse matrix.</summary>
    public static SparseOperator Laplacian(int side, double skew)
    {
        List<int> starts = [0];
        List<int> columns = [];
        List<double> values = [];
        for (int row = 0; row < side * side; row++)
        {
            Add(row >= side, row - side, -1);
            Add(row % side > 0, row - 1, -1 - skew);
            Add(true, row, 4);
            Add(row % side < side - 1, row + 1, -1 + skew);
            Add(row < side * (side - 1), row + side, -1);
            starts.Add(columns.Count);
        }

        return new SparseOperator([.. starts], [.. columns], [.. values]);

        void Add(bool exists, int column, double value)
        {
            if (exists)
            {
                columns.Add(column);
                values.Add(side * side * value);
            }
        }
    }
}
