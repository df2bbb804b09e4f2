namespace AdaptiveTimeStepping;

/// <summary>
/// What <see cref="Diffusion2D"/> and <see cref="Diffusion3D"/> share: the equation c uₜ = ∇·(k ∇u − v u) − r u + f on a tensor grid.
/// It is immutable and can be shared between threads; <c>with</c> makes a changed copy.
/// </summary>
public abstract record GridEquation
{
    private protected GridEquation(Grid1D x, Grid1D y) => (X, Y) = (Require.NotNull(x), Require.NotNull(y));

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

    /// <inheritdoc cref="Diffusion1D.Capacity"/>
    public Coefficient Capacity
    {
        get;
        init => field = Checked(value, nameof(Capacity));
    } = 1;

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

    /// <inheritdoc cref="Diffusion1D.Reaction"/>
    public Coefficient Reaction
    {
        get;
        init => field = Checked(value, nameof(Reaction));
    } = 0;

    /// <inheritdoc cref="Diffusion1D.Source"/>
    public Coefficient Source
    {
        get;
        init => field = Checked(value, nameof(Source));
    } = 0;

    /// <summary>The condition at the least x. The default, insulated, is also the one for the axis of a cylinder.</summary>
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

    internal abstract int Dimensions { get; }

    /// <summary>The system M u′ + A u = f. Its unknowns are the nodes, x varying fastest, without Dirichlet faces or the far face of a periodic pair.</summary>
    /// <exception cref="ArgumentException">The input is invalid.</exception>
    public LinearProblem ToProblem() => GridAssembler.Assemble(new GridLayout(this));

    /// <summary>The same with its boundaries' functions of time as a run sees them.</summary>
    internal virtual GridEquation Replayed(RunHistory history) =>
        this with
        {
            Left = Left.Replayed(history),
            Right = Right.Replayed(history),
            Bottom = Bottom.Replayed(history),
            Top = Top.Replayed(history),
        };

    /// <summary>Writes the initial values along one row of nodes.</summary>
    internal abstract void SampleInitial(ReadOnlySpan<double> x, double y, double z, Span<double> values);

    /// <summary>All that belongs to one axis; the third of a plane is a single layer of unit depth.</summary>
    internal abstract GridAxis CreateAxis(int axis);

    private protected GridAxis CreateAxis(int axis, Geometry geometry) =>
        axis == 0
            ? new GridAxis(0, X, geometry, Left, Right, ConductivityX, Conductivity, VelocityX)
            : new GridAxis(1, Y, Geometry.Slab, Bottom, Top, ConductivityY, Conductivity, VelocityY);

    private protected Coefficient Checked(Coefficient value, string name) =>
        Require.NotNull(value, name).Within(Dimensions, name);

    private protected Boundary Checked(Boundary value, string name) =>
        Require.NotNull(value, name).Within(Dimensions, name);
}
