namespace AdaptiveTimeStepping;

/// <summary>Coupled fields on a rectangle, or on a body of revolution.</summary>
public sealed record CoupledDiffusion2D : CoupledEquation<Diffusion2D, Solution2D>
{
    /// <summary>Fields that are independent until couplings tie them.</summary>
    public CoupledDiffusion2D(params IReadOnlyList<Diffusion2D> fields)
        : base(fields) { }

    /// <inheritdoc cref="CoupledDiffusion1D.Crossing"/>
    public SolverEvent Crossing(int field, double x, double y, double level) =>
        CrossingAt(field, new Point(x, y), level);

    /// <inheritdoc cref="CoupledDiffusion1D.Dose"/>
    public Dose Dose(int field, double time, Func<double, double, double> amount) =>
        DoseIn(field, equation => equation.Dose(time, amount));

    /// <inheritdoc cref="Diffusion1D.Probes"/>
    public OutputMap Probes(params ReadOnlySpan<(int Field, double X, double Y)> points) =>
        ProbesAt(Array.ConvertAll(points.ToArray(), at => (at.Field, new Point(at.X, at.Y))), (field, at, t) =>
            field.ValueAt(at.X, at.Y, t)
        );

    /// <inheritdoc cref="CoupledDiffusion1D.Jump"/>
    public Dose Jump(int field, double time, Func<double, double, Func<double, double, double>, double> value) =>
        DoseIn(field, equation => equation.Jump(time, value));

    private protected override CoupledUnknowns Arrange(double start) => CoupledDomains.OnGrid(Fields, Couplings);

    private protected override Solution2D Wrap(StateHistory history) => new((GridHistory)history);
}
