namespace AdaptiveTimeStepping;

/// <summary>
/// The equation c uₜ = ∇·(k ∇u − v u) − r u + f on a rectangle, or on a body of revolution, with its boundary and
/// initial conditions.
/// </summary>
public sealed partial record Diffusion2D : GridEquation
{
    /// <summary>The equation uₜ = ∇²u with insulated sides, which the other properties change.</summary>
    public Diffusion2D(Grid1D x, Grid1D y)
        : base(x, y) { }

    /// <summary>A slab, the default, is the plane. For a cylinder, x is the radius and y runs along the axis.</summary>
    public Geometry Geometry
    {
        get;
        init =>
            field = value is Geometry.Slab or Geometry.Cylinder
                ? value
                : throw new ArgumentOutOfRangeException(
                    nameof(Geometry),
                    $"Geometry must be Slab or Cylinder in two dimensions, but is {value}."
                );
    }

    /// <summary>The solution at the start as a function of (x, y), sampled at the nodes. The default is 0.</summary>
    public Func<double, double, double> Initial
    {
        get;
        init => field = Require.NotNull(value, nameof(Initial));
    } = (_, _) => 0;

    internal override int Dimensions => 2;

    internal override Geometry GeometryAlongX => Geometry;

    /// <inheritdoc cref="Solver.Solve"/>
    public Solution2D Solve(double start, double end, SolverOptions? options = null) =>
        (Solution2D)Solver.RunToEnd(settings => CreateStepper(start, end, settings), options);

    /// <inheritdoc cref="Diffusion1D.CreateStepper"/>
    public Stepper2D CreateStepper(double start, double end, SolverOptions? options = null) =>
        new(GridDomain.For(this), start, end, this.Vary(start, end, options));

    /// <inheritdoc cref="Diffusion1D.Crossing"/>
    public SolverEvent Crossing(double x, double y, double level) => CrossingAt(new Point(x, y, 0), level);

    /// <inheritdoc cref="Diffusion1D.Dose"/>
    public Dose Dose(double time, Func<double, double, double> amount)
    {
        Require.NotNull(amount);
        Diffusion2D startingFromAmount = this with
        {
            Initial = (x, y) => Require.Finite(amount(x, y), nameof(amount)),
            InitialValues = null,
        };
        return Doses.OfInitial(GridDomain.For(startingFromAmount), time, Coefficient.Behind(amount));
    }

    /// <inheritdoc cref="Diffusion1D.Jump"/>
    public Dose Jump(double time, Func<double, double, Func<double, double, double>, double> value)
    {
        Require.NotNull(value);
        return Doses.Jump(GridDomain.For(this), time, (at, old) => value(at.X, at.Y, (x, y) => old(new Point(x, y))));
    }

    /// <inheritdoc cref="Diffusion1D.Probes"/>
    public OutputMap Probes(params ReadOnlySpan<(double X, double Y)> points) =>
        ProbesAt(Array.ConvertAll(points.ToArray(), point => new Point(point.X, point.Y, 0)));

    internal override void SampleInitial(ReadOnlySpan<double> x, double y, double z, Span<double> values)
    {
        for (int i = 0; i < x.Length; i++)
        {
            values[i] = Initial(x[i], y);
        }
    }
}
