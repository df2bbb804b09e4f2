using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// What <see cref="Stepper2D"/> and <see cref="Stepper3D"/> share: a run that is read at <see cref="Stepper.Time"/>
/// whatever the output times are.
/// </summary>
public abstract class GridStepper : Stepper
{
    private readonly GridHistory _current;

    private protected GridStepper(
        GridDomain domain,
        double start,
        double end,
        SolverOptions? options,
        Func<GridHistory, GridSolution> wrap
    )
        : base(Assembler.ToProblem(domain, start), start, end, options, Wrap(domain.Layout, end - start, wrap)) =>
        _current = ((GridSolution)Solution).History with { Read = ReadState };

    private protected GridProfile Now => _current.At(Time);

    /// <inheritdoc cref="GridSolution.BoundaryFlux(Face, double)"/>
    public double BoundaryFlux(Face face) => Now.Inflow(face);

    /// <inheritdoc cref="GridSolution.BoundaryFlux(string, double)"/>
    [OverloadResolutionPriority(-1)]
    public double BoundaryFlux(string part) => Now.Inflow(part);

    /// <inheritdoc cref="GridSolution.Integral"/>
    public double Integral() => Now.Integral();

    /// <inheritdoc cref="GridSolution.Content"/>
    public double Content() => Now.Content();

    /// <inheritdoc cref="GridSolution.ValuesAt"/>
    public double[] Values() => Now.Values();

    // Static, so that a solution does not keep the stepper alive.
    internal static Func<ITrajectory, Solution> Wrap(
        GridLayout layout,
        double duration,
        Func<GridHistory, GridSolution> wrap
    ) => run => wrap(new GridHistory(layout.Replayed(run.History), run, duration, run.Read));

    private void ReadState(double t, int offset, Span<double> result) =>
        State.Slice(offset, result.Length).CopyTo(result);
}
