namespace AdaptiveTimeStepping;

/// <summary>
/// A run of coupled fields that the caller advances, and reads by field and position at <see cref="Stepper.Time"/>
/// whatever the output times are.
/// </summary>
public sealed class CoupledStepper1D : Stepper
{
    private readonly FieldHistory[] _current;

    internal CoupledStepper1D(CoupledLine line, double start, double end, SolverOptions? options)
        : base(CoupledAssembler.ToProblem(line.Unknowns, start), start, end, options, run => new CoupledSolution1D(
            run,
            line
        )) => _current = FieldHistory.ForAll(line, Solution.Trajectory, ReadState);

    /// <inheritdoc cref="Stepper.Solution"/>
    public new CoupledSolution1D Solution => (CoupledSolution1D)base.Solution;

    /// <inheritdoc cref="Solution1D.ValueAt(double, double)"/>
    public double ValueAt(int field, double x) => ValueAt(field, x, Side.Right);

    /// <inheritdoc cref="Solution1D.ValueAt(double, double, Side)"/>
    public double ValueAt(int field, double x, Side side) => Now(field).Value(x, side);

    /// <inheritdoc cref="Solution1D.GradientAt(double, double)"/>
    public double GradientAt(int field, double x) => GradientAt(field, x, Side.Right);

    /// <inheritdoc cref="Solution1D.GradientAt(double, double, Side)"/>
    public double GradientAt(int field, double x, Side side) => Now(field).Gradient(x, side);

    /// <summary>
    /// The flux of a field per unit area through one end, by diffusion, cross-diffusion and flow together; positive
    /// into the domain.
    /// </summary>
    public double BoundaryFlux(int field, Side side) => Now(field).Inflow(side);

    /// <inheritdoc cref="Solution1D.Integral"/>
    public double Integral(int field) => Now(field).Integral();

    /// <inheritdoc cref="Solution1D.Content"/>
    public double Content(int field) => Now(field).Content();

    private Profile1D Now(int field) => new(_current[Require.InRange(field, 0, _current.Length - 1)], Time);

    private void ReadState(double t, int offset, Span<double> result) =>
        State.Slice(offset, result.Length).CopyTo(result);
}
