namespace AdaptiveTimeStepping;

/// <summary>Coupled fields on one mesh. All have the same degree and discretisation.</summary>
public sealed record CoupledMeshDiffusion : CoupledEquation<MeshDiffusion, MeshSolution>
{
    /// <summary>Fields that are independent until couplings tie them.</summary>
    public CoupledMeshDiffusion(params IReadOnlyList<MeshDiffusion> fields)
        : base(fields) { }

    /// <inheritdoc cref="CoupledDiffusion1D.Crossing"/>
    public SolverEvent Crossing(int field, double x, double y, double level) =>
        CrossingAt(field, Fields[0].Mesh.Checked(new Point(x, y), 2), level);

    /// <inheritdoc cref="CoupledDiffusion1D.Crossing"/>
    public SolverEvent Crossing(int field, double x, double y, double z, double level) =>
        CrossingAt(field, Fields[0].Mesh.Checked(new Point(x, y, z), 3), level);

    /// <inheritdoc cref="CoupledDiffusion1D.Dose"/>
    public Dose Dose(int field, double time, Coefficient amount) =>
        DoseIn(field, equation => equation.Dose(time, amount));

    /// <inheritdoc cref="Diffusion1D.Probes"/>
    public OutputMap Probes(params ReadOnlySpan<(int Field, double X, double Y)> points) =>
        ProbesAt(
            Array.ConvertAll(points.ToArray(), at => (at.Field, Fields[0].Mesh.Checked(new Point(at.X, at.Y), 2))),
            (field, at, t) => field.ValueAt(at.X, at.Y, t)
        );

    /// <inheritdoc cref="Diffusion1D.Probes"/>
    public OutputMap Probes(params ReadOnlySpan<(int Field, double X, double Y, double Z)> points) =>
        ProbesAt(
            Array.ConvertAll(points.ToArray(), at =>
                (at.Field, Fields[0].Mesh.Checked(new Point(at.X, at.Y, at.Z), 3))
            ),
            (field, at, t) => field.ValueAt(at.X, at.Y, at.Z, t)
        );

    /// <inheritdoc cref="CoupledDiffusion1D.Jump"/>
    public Dose Jump(int field, double time, Func<double, double, Func<double, double, double>, double> value) =>
        DoseIn(field, equation => equation.Jump(time, value));

    /// <inheritdoc cref="CoupledDiffusion1D.Jump"/>
    public Dose Jump(
        int field,
        double time,
        Func<double, double, double, Func<double, double, double, double>, double> value
    ) => DoseIn(field, equation => equation.Jump(time, value));

    private protected override CoupledUnknowns Arrange(double start) => CoupledDomains.OnMesh(Fields, Couplings, start);

    private protected override MeshSolution Wrap(StateHistory history) => new((MeshHistory)history);
}
