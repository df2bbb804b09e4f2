namespace AdaptiveTimeStepping;

/// <summary>
/// A one-dimensional run that the caller advances, and reads by position at <see cref="Stepper.Time"/> whatever the
/// output times are.
/// </summary>
public sealed class Stepper1D : Stepper
{
    private readonly FixedMeshHistory _current;

    internal Stepper1D(Unknowns1D unknowns, LinearProblem problem, double start, double end, SolverOptions? options)
        : base(problem, start, end, options, Wrap(unknowns)) =>
        _current = new FixedMeshHistory(unknowns, Solution.Trajectory, ReadState);

    /// <inheritdoc cref="Stepper.Solution"/>
    public new Solution1D Solution => (Solution1D)base.Solution;

    private Profile1D Now => new(_current, Time);

    /// <inheritdoc cref="Solution1D.ValueAt(double, double)"/>
    public double ValueAt(double x) => ValueAt(x, Side.Right);

    /// <inheritdoc cref="Solution1D.ValueAt(double, double, Side)"/>
    public double ValueAt(double x, Side side) => Now.Value(x, side);

    /// <inheritdoc cref="Solution1D.GradientAt(double, double)"/>
    public double GradientAt(double x) => GradientAt(x, Side.Right);

    /// <inheritdoc cref="Solution1D.GradientAt(double, double, Side)"/>
    public double GradientAt(double x, Side side) => Now.Gradient(x, side);

    /// <inheritdoc cref="Solution1D.BoundaryFlux"/>
    public double BoundaryFlux(Side side) => Now.Inflow(side);

    /// <inheritdoc cref="Solution1D.Integral"/>
    public double Integral() => Now.Integral();

    /// <inheritdoc cref="Solution1D.Content"/>
    public double Content() => Now.Content();

    /// <inheritdoc cref="Solution1D.ValuesAt"/>
    public double[] Values() => Now.Values();

    // Static, so that a solution does not keep the stepper alive.
    internal static Func<ITrajectory, Solution> Wrap(Unknowns1D unknowns) =>
        trajectory => new Solution1D(trajectory, new FixedMeshHistory(unknowns, trajectory, trajectory.Read));

    private void ReadState(double t, int offset, Span<double> result) =>
        State.Slice(offset, result.Length).CopyTo(result);
}
