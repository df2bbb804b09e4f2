namespace AdaptiveTimeStepping;

/// <summary>
/// The equation c uₜ = x⁻ᵐ (xᵐ (k uₓ − v u))ₓ − r u + f on a grid, with its boundary and initial conditions.
/// It is immutable and can be shared between threads; <c>with</c> makes a changed copy.
/// </summary>
public sealed partial record Diffusion1D : IEquation
{
    // The property of a term that is the same on every kind of domain, such as Source, is in that term's file.

    /// <summary>The equation uₜ = uₓₓ with insulated ends, which the other properties change.</summary>
    public Diffusion1D(Grid1D grid) => Grid = Require.NotNull(grid);

    /// <summary>The nodes on which the unknowns sit. Put a node wherever a coefficient jumps.</summary>
    public Grid1D Grid
    {
        get;
        init => field = Require.NotNull(value, nameof(Grid));
    }

    /// <summary>k, sampled in the middle of each cell. It must not be negative. The default is 1.</summary>
    public Coefficient Conductivity
    {
        get;
        init => field = Checked(value, nameof(Conductivity));
    } = 1;

    /// <summary>
    /// v, positive toward larger x; for heat, the speed times the fluid's capacity. The default is 0.
    /// </summary>
    public Coefficient Velocity
    {
        get;
        init => field = Checked(value, nameof(Velocity));
    } = 0;

    /// <summary>
    /// A flux toward larger x on top of −k uₓ + v u, sampled in the middle of each cell. It may be any function of the
    /// solution and its gradient, and makes the equation count as nonlinear. The default is 0.
    /// </summary>
    public Coefficient Flux
    {
        get;
        init => field = Checked(value, nameof(Flux));
    } = 0;

    /// <summary>What x measures. The default is a slab.</summary>
    public Geometry Geometry
    {
        get;
        init =>
            field = Enum.IsDefined(value)
                ? value
                : throw Require.OutOfRange(nameof(Geometry), (int)value, "Slab, Cylinder or Sphere");
    }

    /// <summary>How the equation becomes a system on the grid. The default is finite volumes.</summary>
    public Discretization Discretization
    {
        get;
        init =>
            field = Enum.IsDefined(value)
                ? value
                : throw Require.OutOfRange(nameof(Discretization), (int)value, "a Discretization");
    }

    /// <summary>
    /// The condition at the first node. The default, insulated, is also the one for the centre of a cylinder or a
    /// sphere.
    /// </summary>
    public Boundary Left
    {
        get;
        init => field = Checked(value, nameof(Left));
    } = Boundary.Insulated;

    /// <summary>The condition at the last node. The default is insulated.</summary>
    public Boundary Right
    {
        get;
        init => field = Checked(value, nameof(Right));
    } = Boundary.Insulated;

    /// <summary>The solution at the start as a function of x, sampled at the nodes. The default is 0.</summary>
    public Func<double, double> Initial
    {
        get;
        init => field = Require.NotNull(value, nameof(Initial));
    } = _ => 0;

    /// <summary>The imperfect contacts, each at an interior node. By default there are none.</summary>
    public IReadOnlyList<Contact> Contacts
    {
        get;
        init => field = Require.NoNulls(value, nameof(Contacts));
    } = [];

    /// <inheritdoc cref="IEquation.ExtraTerms"/>
    internal IReadOnlyList<ITerm> ExtraTerms { get; init; } = [];

    /// <inheritdoc cref="WeakForm.Data"/>
    internal IReadOnlyList<Coefficient> Data => WeakForm.Of(this).Data;

    /// <inheritdoc cref="WeakForm.Breakpoints"/>
    internal IEnumerable<double> Breakpoints => WeakForm.Of(this).Breakpoints;

    int IEquation.Dimensions => 1;

    IReadOnlyList<ITerm> IEquation.ExtraTerms => ExtraTerms;

    BoundaryPart[] IEquation.Boundaries =>
        [BoundaryPart.Of(Face.Left, nameof(Left), Left, Grid), BoundaryPart.Of(Face.Right, nameof(Right), Right, Grid)];

    /// <inheritdoc cref="Solver.Solve"/>
    public Solution1D Solve(double start, double end, SolverOptions? options = null) =>
        (Solution1D)Solver.RunToEnd(settings => CreateStepper(start, end, settings), options);

    /// <summary>Checks the input and sets up a run that the caller advances.</summary>
    /// <exception cref="ArgumentException">The input is invalid.</exception>
    public Stepper1D CreateStepper(double start, double end, SolverOptions? options = null)
    {
        var domain = LineDomain.For(this);
        return new Stepper1D(
            domain.Unknowns,
            Assembler.ToProblem(domain, start),
            start,
            end,
            this.Vary(start, end, options)
        );
    }

    /// <summary>
    /// The system M u′ + A u = f. Its unknowns are the nodes from left to right, without a Dirichlet end or the right
    /// end of a periodic grid, and with two for each contact.
    /// </summary>
    /// <exception cref="ArgumentException">The input is invalid.</exception>
    /// <exception cref="InvalidOperationException">The equation is nonlinear.</exception>
    public LinearProblem ToProblem() => Assembler.ToProblem(LineDomain.For(this)).IfLinear();

    /// <summary>For <see cref="SolverOptions.Events"/>: the solution at a position crosses a level.</summary>
    public SolverEvent Crossing(double x, double level)
    {
        var probe = Probe.At(LineDomain.For(WithEnoughCells()), new Point(x), Side.Right, nameof(x));
        return probe.Crossing(level) with { Crossing = (x, level) };
    }

    /// <summary>
    /// For <see cref="SolverOptions.Doses"/>: adds a function of position to the solution at a time. With a
    /// <see cref="PhaseChange"/> it adds that times the capacity as heat.
    /// </summary>
    public Dose Dose(double time, Func<double, double> amount)
    {
        Require.NotNull(amount);
        Diffusion1D startingFromAmount = WithEnoughCells() with
        {
            Initial = x => Require.Finite(amount(x), nameof(amount)),
            InitialValues = null,
        };
        return Doses.OfInitial(LineDomain.For(startingFromAmount), time, Coefficient.Behind(amount), amount);
    }

    /// <summary>
    /// For <see cref="SolverOptions.Doses"/>: replaces the solution at a time. The function gets a position and the old
    /// solution, and gives the new value there, so a cash dividend is <c>(s, old) => old(s - dividend)</c>. Beyond the
    /// grid the old solution has its value at the nearest point.
    /// </summary>
    public Dose Jump(double time, Func<double, Func<double, double>, double> value)
    {
        Require.NotNull(value);
        return Doses.Jump(LineDomain.For(this), time, (at, old) => value(at.X, x => old(new Point(x))));
    }

    /// <summary>
    /// For <see cref="SolverOptions.Outputs"/>: the outputs are the values at the given positions, and <c>ValueAt</c>
    /// works only there.
    /// </summary>
    public OutputMap Probes(params ReadOnlySpan<double> points)
    {
        var domain = LineDomain.For(this);
        return Probe.ToOutputs(
            points.ToArray(),
            (x, side) => Probe.At(domain, new Point(x), side, nameof(points)),
            (Solution1D solution, double x, double t) => solution.ValueAt(x, t)
        );
    }

    Transport IEquation.TransportAlong(int axis) =>
        new(
            NamedCoefficient.NotNegative(nameof(Conductivity), Conductivity),
            NamedCoefficient.Signed(nameof(Velocity), Velocity)
        )
        {
            Flux = NamedCoefficient.Signed(nameof(Flux), Flux),
        };

    /// <summary>Refuses what a method that adapts its mesh cannot solve. Those are linear by nature.</summary>
    internal void RequireAdaptable(string method, string name = "equation")
    {
        if (InitialValues is not null)
        {
            throw new ArgumentException(
                $"{method} chooses its own nodes, so it needs Initial and no InitialValues.",
                name
            );
        }

        WeakForm form = WeakForm.Of(this);
        string? unfit = form switch
        {
            { IsNonDivergence: true } => "the NonDivergence form",
            { ConservesStorage: true } => nameof(ConservedStorage),
            { LimitsFlux: true } => nameof(LimitedFlux),
            { Stores.Length: > 0 } => "a Store",
            { ContactLaws.Length: > 0 } => "a contact with a partition or an infinite conductance",
            _ => null,
        };
        if (unfit is not null)
        {
            throw new ArgumentException($"{method} does not take {unfit}. Use Solve on a fixed grid.", name);
        }

        if (form.IsNonlinear)
        {
            throw new ArgumentException(
                $"{method} is for linear equations, but this one depends on its solution. Use Solve on a fixed grid.",
                name
            );
        }
    }

    private static Coefficient Checked(Coefficient value, string name) => Require.NotNull(value, name).Within(1, name);

    private static Boundary Checked(Boundary value, string name) => Require.NotNull(value, name).Within(1, name);

    /// <summary>
    /// Itself, unless the grid leaves too few unknowns to be solved on as it is. It can still be the coarsest mesh of
    /// an adaptive run, whose events and doses go by position, so a finer grid serves to make them.
    /// </summary>
    private Diffusion1D WithEnoughCells()
    {
        BoundaryPart[] ends = ((IEquation)this).Boundaries;
        bool isTooCoarse = AxisUnknowns.MissingCells(Grid.Points.Length + Contacts.Count, ends[0], ends[1]) > 0;
        return isTooCoarse ? this with { Grid = Grid1D.Layered(Grid.Points, AxisUnknowns.LeastOnRing) } : this;
    }
}
