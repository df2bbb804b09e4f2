namespace AdaptiveTimeStepping;

/// <summary>The equation c uₜ = ∇·(k ∇u − v u) − r u + f in a box, with its boundary and initial conditions.</summary>
public sealed record Diffusion3D : GridEquation
{
    /// <summary>The equation uₜ = ∇²u with insulated faces, which the other properties change.</summary>
    public Diffusion3D(Grid1D x, Grid1D y, Grid1D z)
        : base(x, y) => Z = Require.NotNull(z);

    /// <summary>The nodes along z.</summary>
    public Grid1D Z
    {
        get;
        init => field = Require.NotNull(value, nameof(Z));
    }

    /// <summary>k along z, if it differs from <see cref="GridEquation.Conductivity"/>.</summary>
    public Coefficient? ConductivityZ { get; init; }

    /// <summary>v toward larger z. The default is 0.</summary>
    public Coefficient VelocityZ
    {
        get;
        init => field = Checked(value, nameof(VelocityZ));
    } = 0;

    /// <summary>The condition at the least z. The default is insulated.</summary>
    public Boundary Back
    {
        get;
        init => field = Checked(value, nameof(Back));
    } = Boundary.Insulated;

    /// <summary>The condition at the greatest z. The default is insulated.</summary>
    public Boundary Front
    {
        get;
        init => field = Checked(value, nameof(Front));
    } = Boundary.Insulated;

    /// <summary>The solution at the start as a function of (x, y, z), sampled at the nodes. The default is 0.</summary>
    public Func<double, double, double, double> Initial
    {
        get;
        init => field = Require.NotNull(value, nameof(Initial));
    } = (_, _, _) => 0;

    internal override int Dimensions => 3;

    /// <inheritdoc cref="Solver.Solve"/>
    public Solution3D Solve(double start, double end, SolverOptions? options = null) =>
        (Solution3D)Solver.RunToEnd(settings => CreateStepper(start, end, settings), options);

    /// <inheritdoc cref="Diffusion1D.CreateStepper"/>
    public Stepper3D CreateStepper(double start, double end, SolverOptions? options = null) =>
        new(new GridLayout(this), start, end, options);

    /// <inheritdoc cref="Diffusion1D.Crossing"/>
    public SolverEvent Crossing(double x, double y, double z, double level) =>
        new GridLayout(this).Crossing(new Point(x, y, z), level);

    /// <inheritdoc cref="Diffusion1D.Dose"/>
    public Dose Dose(double time, Func<double, double, double, double> amount) =>
        new(time, (this with { Initial = Require.NotNull(amount) }).ToProblem().Initial);

    /// <inheritdoc cref="Diffusion1D.Probes"/>
    public OutputMap Probes(params ReadOnlySpan<(double X, double Y, double Z)> points) =>
        new GridLayout(this).Probes(points.ToArray().Select(point => new Point(point.X, point.Y, point.Z)));

    internal override GridEquation Replayed(RunHistory history) =>
        (Diffusion3D)base.Replayed(history) with
        {
            Back = Back.Replayed(history),
            Front = Front.Replayed(history),
        };

    internal override void SampleInitial(ReadOnlySpan<double> x, double y, double z, Span<double> values)
    {
        for (int i = 0; i < x.Length; i++)
        {
            values[i] = Initial(x[i], y, z);
        }
    }

    internal override GridAxis CreateAxis(int axis) =>
        axis < 2
            ? CreateAxis(axis, Geometry.Slab)
            : new GridAxis(2, Z, Geometry.Slab, Back, Front, ConductivityZ, Conductivity, VelocityZ);
}
