namespace AdaptiveTimeStepping;

/// <summary>
/// What <see cref="Diffusion2D"/> and <see cref="Diffusion3D"/> share: the equation c uₜ = ∇·(k ∇u − v u) − r u + f on
/// a tensor grid. It is immutable and can be shared between threads; <c>with</c> makes a changed copy.
/// </summary>
public abstract partial record GridEquation : IEquation
{
    // The property of a term that is the same on every kind of domain, such as Source, is in that term's file.

    private protected GridEquation(Grid1D x, Grid1D y)
    {
        X = Require.NotNull(x);
        Y = Require.NotNull(y);
    }

    /// <summary>The nodes along x. Put one wherever a coefficient jumps.</summary>
    public Grid1D X
    {
        get;
        init => field = Require.NotNull(value, nameof(X));
    }

    /// <summary>The nodes along y.</summary>
    public Grid1D Y
    {
        get;
        init => field = Require.NotNull(value, nameof(Y));
    }

    /// <inheritdoc cref="Diffusion1D.Conductivity"/>
    public Coefficient Conductivity
    {
        get;
        init => field = Checked(value, nameof(Conductivity));
    } = 1;

    /// <summary>k along x, if it differs from <see cref="Conductivity"/>.</summary>
    public Coefficient? ConductivityX
    {
        get;
        init => field = value?.Within(Dimensions, nameof(ConductivityX));
    }

    /// <summary>k along y, if it differs from <see cref="Conductivity"/>.</summary>
    public Coefficient? ConductivityY
    {
        get;
        init => field = value?.Within(Dimensions, nameof(ConductivityY));
    }

    /// <inheritdoc cref="Diffusion1D.Velocity"/>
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

    /// <summary>
    /// The condition at the least x. The default, insulated, is also the one for the axis of a cylinder.
    /// </summary>
    public Boundary Left
    {
        get;
        init => field = Checked(value, nameof(Left));
    } = Boundary.Insulated;

    /// <summary>The condition at the greatest x. The default is insulated.</summary>
    public Boundary Right
    {
        get;
        init => field = Checked(value, nameof(Right));
    } = Boundary.Insulated;

    /// <summary>The condition at the least y. The default is insulated.</summary>
    public Boundary Bottom
    {
        get;
        init => field = Checked(value, nameof(Bottom));
    } = Boundary.Insulated;

    /// <summary>The condition at the greatest y. The default is insulated.</summary>
    public Boundary Top
    {
        get;
        init => field = Checked(value, nameof(Top));
    } = Boundary.Insulated;

    /// <summary>
    /// Contacts across the whole grid, each at an interior node of x. Their nodes come twice among the values, the side
    /// toward smaller x first. By default there are none.
    /// </summary>
    public IReadOnlyList<Contact> ContactsX
    {
        get;
        init => field = Require.NoNulls(value, nameof(ContactsX));
    } = [];

    /// <summary>The same along y, where the side toward smaller y stands for the left.</summary>
    public IReadOnlyList<Contact> ContactsY
    {
        get;
        init => field = Require.NoNulls(value, nameof(ContactsY));
    } = [];

    /// <summary>Parts of faces that have conditions of their own. By default there are none.</summary>
    public IReadOnlyList<FacePart> FaceParts
    {
        get;
        init => field = FacePart.Checked(value, Dimensions, nameof(FaceParts));
    } = [];

    /// <inheritdoc cref="IEquation.ExtraTerms"/>
    internal IReadOnlyList<ITerm> ExtraTerms { get; init; } = [];

    internal abstract int Dimensions { get; }

    /// <summary>What x measures. The other axes are always straight.</summary>
    internal virtual Geometry GeometryAlongX => Geometry.Slab;

    int IEquation.Dimensions => Dimensions;

    IReadOnlyList<ITerm> IEquation.ExtraTerms => ExtraTerms;

    BoundaryPart[] IEquation.Boundaries =>
        [.. Faces, .. FaceParts.Select((part, i) => Faces[(int)part.Face].With(part, (2 * Dimensions) + i))];

    private protected virtual BoundaryPart[] Faces =>
        [
            BoundaryPart.Of(Face.Left, nameof(Left), Left, X),
            BoundaryPart.Of(Face.Right, nameof(Right), Right, X),
            BoundaryPart.Of(Face.Bottom, nameof(Bottom), Bottom, Y),
            BoundaryPart.Of(Face.Top, nameof(Top), Top, Y),
        ];

    /// <summary>
    /// The system M u′ + A u = f. Its unknowns are the nodes, x varying fastest, without Dirichlet faces or the far
    /// face of a periodic pair.
    /// </summary>
    /// <exception cref="ArgumentException">The input is invalid.</exception>
    /// <exception cref="InvalidOperationException">The equation is nonlinear.</exception>
    public LinearProblem ToProblem() => Assembler.ToProblem(GridDomain.For(this)).IfLinear();

    Transport IEquation.TransportAlong(int axis)
    {
        (Coefficient? own, Coefficient velocity) = DataAlong(axis);
        return Transport.Along(axis, Conductivity, own, velocity);
    }

    /// <summary>Writes the initial values along one row of nodes.</summary>
    internal abstract void SampleInitial(ReadOnlySpan<double> x, double y, double z, Span<double> values);

    internal virtual IReadOnlyList<Contact> ContactsAlong(int axis) => axis == 0 ? ContactsX : ContactsY;

    internal virtual Grid1D GridAlong(int axis) => axis == 0 ? X : Y;

    /// <summary>The conductivity along an axis if it has its own, and the velocity.</summary>
    private protected virtual (Coefficient? Conductivity, Coefficient Velocity) DataAlong(int axis) =>
        axis == 0 ? (ConductivityX, VelocityX) : (ConductivityY, VelocityY);

    private protected SolverEvent CrossingAt(Point point, double level) =>
        Probe.At(GridDomain.For(this), point, Side.Right, name: null).Crossing(level);

    private protected OutputMap ProbesAt(Point[] points)
    {
        var domain = GridDomain.For(this);
        return Probe.ToOutputs(
            points,
            (point, side) => Probe.At(domain, point, side, nameof(points)),
            (GridSolution solution, Point point, double t) => solution.History.At(t).Value(point)
        );
    }

    private protected Coefficient Checked(Coefficient value, string name) =>
        Require.NotNull(value, name).Within(Dimensions, name);

    private protected Boundary Checked(Boundary value, string name) =>
        Require.NotNull(value, name).Within(Dimensions, name);
}
