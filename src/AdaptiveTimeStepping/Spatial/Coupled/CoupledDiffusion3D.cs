namespace AdaptiveTimeStepping;

/// <summary>Coupled fields in a box.</summary>
public sealed record CoupledDiffusion3D : CoupledEquation<Diffusion3D, Solution3D>
{
    /// <summary>Fields that are independent until couplings tie them.</summary>
    public CoupledDiffusion3D(params IReadOnlyList<Diffusion3D> fields)
        : base(fields) { }

    /// <inheritdoc cref="CoupledDiffusion1D.Crossing"/>
    public SolverEvent Crossing(int field, double x, double y, double z, double level) =>
        CrossingAt(field, new Point(x, y, z), level);

    /// <inheritdoc cref="CoupledDiffusion1D.Dose"/>
    public Dose Dose(int field, double time, Func<double, double, double, double> amount) =>
        DoseIn(field, equation => equation.Dose(time, amount));

    /// <inheritdoc cref="Diffusion1D.Probes"/>
    public OutputMap Probes(params ReadOnlySpan<(int Field, double X, double Y, double Z)> points) =>
        ProbesAt(Array.ConvertAll(points.ToArray(), at => (at.Field, new Point(at.X, at.Y, at.Z))), (field, at, t) =>
            field.ValueAt(at.X, at.Y, at.Z, t)
        );

    /// <inheritdoc cref="CoupledDiffusion1D.Jump"/>
    public Dose Jump(
        int field,
        double time,
        Func<double, double, double, Func<double, double, double, double>, double> value
    ) => DoseIn(field, equation => equation.Jump(time, value));

    private protected override CoupledUnknowns Arrange(double start) => CoupledDomains.OnGrid(Fields, Couplings);

    private protected override Solution3D Wrap(StateHistory history) => new((GridHistory)history);
}
