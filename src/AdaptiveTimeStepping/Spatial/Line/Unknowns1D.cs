namespace AdaptiveTimeStepping;

/// <summary>An equation on a mesh of a line: which nodes carry unknowns, and the values of those that do not.</summary>
internal sealed class Unknowns1D
{
    public Unknowns1D(Diffusion1D equation, Mesh1D mesh)
    {
        Equation = equation;
        Mesh = mesh;
        Form = WeakForm.Of(equation);
        Axis = new AxisUnknowns(mesh, nameof(equation.Grid), End(Side.Left), End(Side.Right));
        ControlVolumes = new ControlVolumes1D(mesh, First, Count, IsPeriodic);
        CheckTerms();
        States = new NodalStates(Form, () => ControlVolumes, node => new Point(mesh.Nodes[node]));
    }

    public Diffusion1D Equation { get; }

    public WeakForm Form { get; }

    public Mesh1D Mesh { get; }

    public AxisUnknowns Axis { get; }

    public ControlVolumes1D ControlVolumes { get; }

    public NodalStates States { get; }

    /// <inheritdoc cref="AxisUnknowns.First"/>
    public int First => Axis.First;

    public int Count => Axis.Count;

    public bool IsPeriodic => Axis.IsPeriodic;

    public ReadOnlySpan<double> Volumes => ControlVolumes.Volumes.Span;

    public BoundaryPart End(Side side) => Form.End(0, side);

    /// <summary>The values at all nodes, with those of the held ends at a time.</summary>
    public double[] Expand(ReadOnlySpan<double> state, double t)
    {
        double[] values = GC.AllocateUninitializedArray<double>(Mesh.Nodes.Length);
        state.CopyTo(values.AsSpan(First));
        values[0] = Axis.IsFirstHeld ? HeldValue(Side.Left, t) : state[0];
        values[^1] = Axis.IsLastHeld ? HeldValue(Side.Right, t) : state[Axis.At(Mesh.Cells)];
        return values;
    }

    /// <summary>The checked value of a held end.</summary>
    public double HeldValue(Side side, double t) => End(side).HeldValue!.CheckedAt(Mesh.EndPosition(side), t);

    private void CheckTerms()
    {
        string? needsVolumes = Form switch
        {
            { HasNonlinearStorage: true } => "a PhaseChange or a Capacity that depends on the solution",
            { ConservesStorage: true } => nameof(Equation.ConservedStorage),
            { IsNonDivergence: true } => "the NonDivergence form",
            { LimitsFlux: true } => nameof(Equation.LimitedFlux),
            _ => null,
        };
        if (needsVolumes is not null && Equation.Discretization != Discretization.FiniteVolumes)
        {
            throw Require.Must(
                nameof(Equation.Discretization),
                $"be FiniteVolumes with {needsVolumes}, but is {Equation.Discretization}"
            );
        }

        Transport transport = Form.Transports[0];

        if (transport.IsNonlinear && transport.Carries && Mesh.Contacts.Count > 0)
        {
            throw Require.Must(
                nameof(Equation.Contacts),
                "be empty if a nonlinear flux has a Velocity or a Flux in it"
            );
        }
    }
}
