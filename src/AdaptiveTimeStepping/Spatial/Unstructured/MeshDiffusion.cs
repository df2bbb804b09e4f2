namespace AdaptiveTimeStepping;

/// <summary>
/// The equation c uₜ = ∇·(k ∇u − v u) − r u + f on a mesh, by finite elements, with its boundary and initial
/// conditions. It is immutable and can be shared between threads; <c>with</c> makes a changed copy.
/// </summary>
public sealed partial record MeshDiffusion : IEquation
{
    // The property of a term that is the same on every kind of domain, such as Source, is in that term's file.

    /// <summary>The equation uₜ = ∇²u with insulated boundaries, which the other properties change.</summary>
    public MeshDiffusion(ElementMesh mesh) => Mesh = Require.NotNull(mesh);

    /// <summary>The elements, regions and boundaries.</summary>
    public ElementMesh Mesh
    {
        get;
        init => field = Require.NotNull(value, nameof(Mesh));
    }

    /// <summary>That of the polynomials on each element, 1 or 2, whatever the mesh's order. The default is 1.</summary>
    public int Degree
    {
        get;
        init => field = Require.InRange(value, 1, 2, nameof(Degree));
    } = 1;

    /// <summary>
    /// Finite elements with a consistent or a lumped mass. By default degree 1 is lumped, and degree 2 is consistent
    /// unless a nonlinear storage needs lumping.
    /// </summary>
    /// <remarks>
    /// By default, too, a value that a shock takes beyond the initial range reads as the end of that range, while the
    /// data show that the exact solution cannot pass it. Name a discretisation to read its values as they are.
    /// </remarks>
    public Discretization? Discretization
    {
        get;
        init =>
            field = value
                is null
                    or AdaptiveTimeStepping.Discretization.FiniteElements
                    or AdaptiveTimeStepping.Discretization.LumpedFiniteElements
                ? value
                : throw NotOnMesh(nameof(Discretization), "FiniteElements or LumpedFiniteElements", value);
    }

    /// <summary>For a plane mesh: with a cylinder, x is the radius and y runs along the axis.</summary>
    public Geometry Geometry
    {
        get;
        init =>
            field = value is Geometry.Slab or Geometry.Cylinder
                ? value
                : throw NotOnMesh(nameof(Geometry), "Slab or Cylinder", value);
    }

    /// <inheritdoc cref="Diffusion1D.Conductivity"/>
    public Coefficient Conductivity
    {
        get;
        init => field = Checked(value, nameof(Conductivity));
    } = 1;

    /// <summary>k along x, if it differs from <see cref="Conductivity"/>.</summary>
    public Coefficient? ConductivityX { get; init; }

    /// <summary>k along y, if it differs from <see cref="Conductivity"/>.</summary>
    public Coefficient? ConductivityY { get; init; }

    /// <summary>k along z, if it differs from <see cref="Conductivity"/>.</summary>
    public Coefficient? ConductivityZ { get; init; }

    /// <summary>v toward larger x. The default is 0.</summary>
    public Coefficient VelocityX
    {
        get;
        init => field = Checked(value, nameof(VelocityX));
    } = 0;

    /// <summary>v toward larger y. The default is 0.</summary>
    public Coefficient VelocityY
    {
        get;
        init => field = Checked(value, nameof(VelocityY));
    } = 0;

    /// <summary>v toward larger z. The default is 0.</summary>
    public Coefficient VelocityZ
    {
        get;
        init => field = Checked(value, nameof(VelocityZ));
    } = 0;

    /// <summary>
    /// The conditions on named boundaries of the mesh. The rest is insulated. Where boundaries overlap their fluxes add
    /// up, a Dirichlet condition overrides a flux, and an insulated or periodic one overrides a larger one that it lies
    /// within.
    /// </summary>
    public IReadOnlyList<(string Name, Boundary Condition)> Boundaries
    {
        get;
        init => field = CheckedBoundaries(value, nameof(Boundaries));
    } = [];

    /// <summary>Imperfect contacts between regions. Elsewhere the solution is continuous.</summary>
    public IReadOnlyList<RegionContact> Contacts
    {
        get;
        init => field = Require.NoNulls(value, nameof(Contacts));
    } = [];

    /// <summary>
    /// The solution at the start, sampled at the nodes. A node between regions takes the mean of their values by
    /// capacity. The default is 0.
    /// </summary>
    public Coefficient Initial
    {
        get;
        init => field = CheckedState(value, nameof(Initial));
    } = 0;

    /// <inheritdoc cref="IEquation.ExtraTerms"/>
    internal IReadOnlyList<ITerm> ExtraTerms { get; init; } = [];

    int IEquation.Dimensions => Mesh.Dimensions;

    IReadOnlyList<ITerm> IEquation.ExtraTerms => ExtraTerms;

    BoundaryPart[] IEquation.Boundaries =>
        [
            .. Boundaries.Select(
                (named, index) => new BoundaryPart(index, $"Boundaries[\"{named.Name}\"]", named.Condition.Condition)
            ),
        ];

    /// <inheritdoc cref="Solver.Solve"/>
    public MeshSolution Solve(double start, double end, SolverOptions? options = null) =>
        (MeshSolution)Solver.RunToEnd(Assemble(start, end), options);

    /// <inheritdoc cref="Diffusion1D.CreateStepper"/>
    public MeshStepper CreateStepper(double start, double end, SolverOptions? options = null) =>
        Assemble(start, end)(options);

    /// <summary>
    /// The system M u′ + A u = f. Its unknowns are the <see cref="MeshSolution.Nodes"/>, without those that are held
    /// and with only the first of periodic twins.
    /// </summary>
    /// <inheritdoc cref="GridEquation.ToProblem" path="/exception"/>
    public LinearProblem ToProblem() => Assembler.ToProblem(new MeshDomain(new MeshLayout(this))).IfLinear();

    /// <inheritdoc cref="Diffusion1D.Crossing"/>
    public SolverEvent Crossing(double x, double y, double level) =>
        CrossingAt(Mesh.Checked(new Point(x, y), 2), level);

    /// <inheritdoc cref="Diffusion1D.Crossing"/>
    public SolverEvent Crossing(double x, double y, double z, double level) =>
        CrossingAt(Mesh.Checked(new Point(x, y, z), 3), level);

    /// <inheritdoc cref="Diffusion1D.Dose"/>
    public Dose Dose(double time, Coefficient amount)
    {
        Coefficient checkedAmount = CheckedState(amount, nameof(amount));
        var layout = new MeshLayout(this);
        new MeshInputCheck(layout).CheckRegions(nameof(amount), amount, needed: []);
        return Doses.OfInitial(
            new MeshDomain(layout, time) { Amount = NamedCoefficient.Signed(nameof(amount), checkedAmount) },
            time,
            amount
        );
    }

    /// <summary>
    /// As <see cref="Diffusion1D.Jump"/> on a plane mesh. The old solution can be read only inside it.
    /// </summary>
    public Dose Jump(double time, Func<double, double, Func<double, double, double>, double> value)
    {
        Require.NotNull(value);
        return JumpIn(2, time, (at, old) => value(at.X, at.Y, (x, y) => old(new Point(x, y))));
    }

    /// <summary>The same in a solid.</summary>
    public Dose Jump(double time, Func<double, double, double, Func<double, double, double, double>, double> value)
    {
        Require.NotNull(value);
        return JumpIn(3, time, (at, old) => value(at.X, at.Y, at.Z, (x, y, z) => old(new Point(x, y, z))));
    }

    /// <inheritdoc cref="Diffusion1D.Probes"/>
    public OutputMap Probes(params ReadOnlySpan<(double X, double Y)> points) =>
        ProbesAt(Array.ConvertAll(points.ToArray(), point => Mesh.Checked(new Point(point.X, point.Y), 2)));

    /// <inheritdoc cref="Diffusion1D.Probes"/>
    public OutputMap Probes(params ReadOnlySpan<(double X, double Y, double Z)> points) =>
        ProbesAt(Array.ConvertAll(points.ToArray(), point => Mesh.Checked(new Point(point.X, point.Y, point.Z), 3)));

    Transport IEquation.TransportAlong(int axis)
    {
        Coefficient?[] conductivities = [ConductivityX, ConductivityY, ConductivityZ];
        Coefficient[] velocities = [VelocityX, VelocityY, VelocityZ];
        var transport = Transport.Along(axis, Conductivity, conductivities[axis], velocities[axis]);

        // Upwinding needs a matrix, so a conductivity that depends on the solution is judged by its value at the start.
        bool hasLinearFlow = velocities.Any(v => !v.IsZero) && !velocities.Any(v => v.IsNonlinear);
        bool needsTypicalValue = Degree == 1 && !LimitedFlux && hasLinearFlow && transport.IsNonlinear;
        if (!needsTypicalValue)
        {
            return transport;
        }

        Coefficient start = InitialValues is [_, ..] given ? given.Average() : Initial;
        return transport with { TypicalConductivity = transport.Conductivity.At(start) };
    }

    private static ArgumentOutOfRangeException NotOnMesh(string name, string choices, object value) =>
        new(name, $"{name} must be {choices} on a mesh, but is {value}.");

    private static (string Name, Boundary Condition)[] CheckedBoundaries(
        IReadOnlyList<(string Name, Boundary Condition)> boundaries,
        string name
    )
    {
        HashSet<string> seen = [];
        foreach ((string boundary, Boundary condition) in Require.NotNull(boundaries, name))
        {
            Require.NotNull(condition, name);
            if (!seen.Add(Require.NotNull(boundary, name)))
            {
                throw new ArgumentException(
                    $"{name} has \"{boundary}\" twice. To combine fluxes, add them with +.",
                    name
                );
            }
        }

        return [.. boundaries];
    }

    private Coefficient Checked(Coefficient value, string name) =>
        Require.NotNull(value, name).Within(Mesh.Dimensions, name);

    private Coefficient CheckedState(Coefficient value, string name) =>
        Checked(value, name).IsNonlinear
            ? throw new ArgumentException($"{name} cannot depend on the solution.", name)
            : value;

    /// <summary>Assembles once, for as many runs as the default method needs.</summary>
    private Func<SolverOptions?, MeshStepper> Assemble(double start, double end)
    {
        var layout = new MeshLayout(this);
        LinearProblem problem = ProblemOn(layout, start);
        return options => new MeshStepper(layout, problem, start, end, this.Vary(start, end, options));
    }

    private static LinearProblem ProblemOn(MeshLayout layout, double start)
    {
        LinearProblem problem = Assembler.ToProblem(new MeshDomain(layout, Require.Finite(start)), start);
        FloatingParts.Refuse(problem, layout.DescribePartAround);
        return problem;
    }

    private Dose JumpIn(int coordinates, double time, Func<Point, Func<Point, double>, double> value)
    {
        Mesh.Checked(default, coordinates);
        return Doses.Jump(new MeshDomain(new MeshLayout(this)), time, value);
    }

    private SolverEvent CrossingAt(Point point, double level) =>
        Probe.At(new MeshDomain(new MeshLayout(this)), point, Side.Right, name: null).Crossing(level);

    private OutputMap ProbesAt(Point[] points)
    {
        var domain = new MeshDomain(new MeshLayout(this));
        return Probe.ToOutputs(
            points,
            (point, side) => Probe.At(domain, point, side, nameof(points)),
            (MeshSolution solution, Point point, double t) => solution.History.At(t).Value(point, Mesh.Dimensions)
        );
    }
}
