namespace AdaptiveTimeStepping;

/// <summary>
/// Several fields on one grid, tied by reactions and cross-diffusion:
/// cᵢ ∂uᵢ/∂t = x⁻ᵐ (xᵐ (Σⱼ kᵢⱼ ∂uⱼ/∂x − vᵢ uᵢ))ₓ − Σⱼ rᵢⱼ uⱼ + fᵢ. A field whose capacity is 0 is algebraic.
/// Any coefficient may depend on the fields, through <see cref="Coefficient.Field"/>.
/// It is immutable and can be shared between threads; <c>with</c> makes a changed copy.
/// </summary>
public sealed partial record CoupledDiffusion1D
{
    /// <summary>Fields that are independent until <see cref="Couplings"/> ties them.</summary>
    public CoupledDiffusion1D(params IReadOnlyList<Diffusion1D> fields) => Fields = Require.NotNull(fields);

    /// <summary>
    /// The equation of each field by itself. All have the same nodes, geometry and positions of contacts, and use
    /// finite volumes. A boundary condition on a field's flux is one on its whole flux, cross-diffusion included.
    /// </summary>
    public IReadOnlyList<Diffusion1D> Fields
    {
        get;
        init
        {
            Require.AtLeast(Require.NotNull(value, nameof(Fields)).Count, 1, nameof(Fields));
            field = [.. value.Select(equation => Require.NotNull(equation, nameof(Fields)))];
        }
    }

    /// <summary>The terms between the fields, which add up. By default there are none.</summary>
    public IReadOnlyList<Coupling> Couplings
    {
        get;
        init
        {
            Require.NotNull(value, nameof(Couplings));
            field = [.. value.Select(coupling => Require.NotNull(coupling, nameof(Couplings)))];
        }
    } = [];

    /// <inheritdoc cref="Solver.Solve"/>
    public CoupledSolution1D Solve(double start, double end, SolverOptions? options = null) =>
        (CoupledSolution1D)Solver.RunToEnd(settings => CreateStepper(start, end, settings), options);

    /// <inheritdoc cref="Diffusion1D.CreateStepper"/>
    public CoupledStepper1D CreateStepper(double start, double end, SolverOptions? options = null) =>
        new(new CoupledLine(this), start, end, this.Vary(start, end, options));

    /// <summary>
    /// The system M u′ + A u = f. Its unknowns are those of <see cref="Diffusion1D.ToProblem"/> for each field, ordered
    /// by node and within a node by field. <see cref="LinearProblem.Fields"/> tells which is which.
    /// </summary>
    /// <exception cref="ArgumentException">The input is invalid.</exception>
    /// <exception cref="InvalidOperationException">The equation is nonlinear.</exception>
    public LinearProblem ToProblem() => CoupledAssembler.ToProblem(new CoupledLine(this).Unknowns).IfLinear();

    /// <summary>For <see cref="SolverOptions.Events"/>: a field crosses a level at a position.</summary>
    public SolverEvent Crossing(int field, double x, double level) =>
        new CoupledLine(this).Unknowns.ProbeAt(field, new Point(x), Side.Right, nameof(x)).Crossing(level);

    /// <summary>For <see cref="SolverOptions.Doses"/>: adds a function of position to a field at a time.</summary>
    public Dose Dose(int field, double time, Func<double, double> amount)
    {
        Require.NotNull(amount);
        var line = new CoupledLine(this);
        return line.Unknowns.DoseIn(field, own => line.Fields[own].Unknowns.Equation.Dose(time, amount));
    }

    /// <summary>The <c>Jump</c> of one field's equation, as a dose of the whole system.</summary>
    public Dose Jump(int field, double time, Func<double, Func<double, double>, double> value)
    {
        var line = new CoupledLine(this);
        return line.Unknowns.DoseIn(field, own => line.Fields[own].Unknowns.Equation.Jump(time, value));
    }

    /// <inheritdoc cref="Diffusion1D.Probes"/>
    public OutputMap Probes(params ReadOnlySpan<(int Field, double X)> points)
    {
        CoupledUnknowns unknowns = new CoupledLine(this).Unknowns;
        return Probe.ToOutputs<(int Field, double X), CoupledSolution1D>(
            points.ToArray(),
            (point, side) => unknowns.ProbeAt(point.Field, new Point(point.X), side, nameof(points)),
            (solution, point, t) => solution.Field(point.Field).ValueAt(point.X, t)
        );
    }
}
