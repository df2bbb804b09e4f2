namespace AdaptiveTimeStepping;

/// <summary>The equation c uₜ = ∇·(k ∇u − v u) − r u + f in a box, with its boundary and initial conditions.</summary>
public sealed partial record Diffusion3D : GridEquation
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

    /// <summary>Contacts at interior nodes of z, as <see cref="GridEquation.ContactsX"/> are along x.</summary>
    public IReadOnlyList<Contact> ContactsZ
    {
        get;
        init => field = Require.NoNulls(value, nameof(ContactsZ));
    } = [];

    /// <summary>The solution at the start as a function of (x, y, z), sampled at the nodes. The default is 0.</summary>
    public Func<double, double, double, double> Initial
    {
        get;
        init => field = Require.NotNull(value, nameof(Initial));
    } = (_, _, _) => 0;

    internal override int Dimensions => 3;

    private protected override BoundaryPart[] Faces =>
        [
            .. base.Faces,
            BoundaryPart.Of(Face.Back, nameof(Back), Back, Z),
            BoundaryPart.Of(Face.Front, nameof(Front), Front, Z),
        ];

    /// <inheritdoc cref="Solver.Solve"/>
    public Solution3D Solve(double start, double end, SolverOptions? options = null) =>
        (Solution3D)Solver.RunToEnd(settings => CreateStepper(start, end, settings), options);

    /// <inheritdoc cref="Diffusion1D.CreateStepper"/>
    public Stepper3D CreateStepper(double start, double end, SolverOptions? options = null) =>
        new(GridDomain.For(this), start, end, this.Vary(start, end, options));

    /// <inheritdoc cref="Diffusion1D.Crossing"/>
    public SolverEvent Crossing(double x, double y, double z, double level) => CrossingAt(new Point(x, y, z), level);

    /// <inheritdoc cref="Diffusion1D.Dose"/>
    public Dose Dose(double time, Func<double, double, double, double> amount)
    {
        Require.NotNull(amount);
        Diffusion3D startingFromAmount = this with
        {
            Initial = (x, y, z) => Require.Finite(amount(x, y, z), nameof(amount)),
            InitialValues = null,
        };
        return Doses.OfInitial(GridDomain.For(startingFromAmount), time, Coefficient.Behind(amount));
    }

    /// <inheritdoc cref="Diffusion1D.Jump"/>
    public Dose Jump(double time, Func<double, double, double, Func<double, double, double, double>, double> value)
    {
        Require.NotNull(value);
        return Doses.Jump(GridDomain.For(this), time, (at, old) =>
            value(at.X, at.Y, at.Z, (x, y, z) => old(new Point(x, y, z)))
        );
    }

    /// <inheritdoc cref="Diffusion1D.Probes"/>
    public OutputMap Probes(params ReadOnlySpan<(double X, double Y, double Z)> points) =>
        ProbesAt(Array.ConvertAll(points.ToArray(), point => new Point(point.X, point.Y, point.Z)));

    internal override void SampleInitial(ReadOnlySpan<double> x, double y, double z, Span<double> values)
    {
        for (int i = 0; i < x.Length; i++)
        {
            values[i] = Initial(x[i], y, z);
        }
    }

    internal override IReadOnlyList<Contact> ContactsAlong(int axis) =>
        axis == 2 ? ContactsZ : base.ContactsAlong(axis);

    internal override Grid1D GridAlong(int axis) => axis == 2 ? Z : base.GridAlong(axis);

    private protected override (Coefficient? Conductivity, Coefficient Velocity) DataAlong(int axis) =>
        axis == 2 ? (ConductivityZ, VelocityZ) : base.DataAlong(axis);
}
