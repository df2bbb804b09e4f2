namespace AdaptiveTimeStepping;

/// <summary>A run on a mesh that the caller advances, and reads at <see cref="Stepper.Time"/> by position.</summary>
public sealed class MeshStepper : Stepper
{
    private readonly MeshHistory _current;

    internal MeshStepper(MeshLayout layout, LinearProblem problem, double start, double end, SolverOptions? options)
        : base(problem, start, end, options, Wrap(layout, problem, end - start)) =>
        _current = Solution.History with
        {
            Read = (_, offset, result) => State.Slice(offset, result.Length).CopyTo(result),
            IsPresentState = true,
        };

    /// <inheritdoc cref="Stepper.Solution"/>
    public new MeshSolution Solution => (MeshSolution)base.Solution;

    private MeshProfile Now => _current.At(Time);

    /// <inheritdoc cref="MeshSolution.ValueAt(double, double, double)"/>
    public double ValueAt(double x, double y) => Now.Value(new Point(x, y), coordinates: 2);

    /// <inheritdoc cref="MeshSolution.ValueAt(double, double, double, double)"/>
    public double ValueAt(double x, double y, double z) => Now.Value(new Point(x, y, z), coordinates: 3);

    /// <inheritdoc cref="MeshSolution.GradientAt(double, double, double)"/>
    public (double X, double Y) GradientAt(double x, double y) =>
        Now.Gradient(new Point(x, y), coordinates: 2).ToPair();

    /// <inheritdoc cref="MeshSolution.GradientAt(double, double, double)"/>
    public (double X, double Y, double Z) GradientAt(double x, double y, double z) =>
        Now.Gradient(new Point(x, y, z), coordinates: 3).ToTuple();

    /// <inheritdoc cref="MeshSolution.BoundaryFlux"/>
    public double BoundaryFlux(string boundary) => Now.Inflow(boundary);

    /// <inheritdoc cref="MeshSolution.Mean"/>
    public double Mean(string? region = null) => Now.Mean(region);

    /// <inheritdoc cref="MeshSolution.Minimum"/>
    public (double Value, double X, double Y, double Z) Minimum(string? region = null) => Now.Extreme(-1, region);

    /// <inheritdoc cref="MeshSolution.Maximum"/>
    public (double Value, double X, double Y, double Z) Maximum(string? region = null) => Now.Extreme(1, region);

    /// <inheritdoc cref="MeshSolution.Integral"/>
    public double Integral() => Now.Integral();

    /// <inheritdoc cref="MeshSolution.Content"/>
    public double Content() => Now.Content();

    /// <inheritdoc cref="MeshSolution.ValuesAt"/>
    public double[] Values() => Now.ShownValues();

    // Static, so that a solution does not keep the stepper alive.
    internal static Func<ITrajectory, Solution> Wrap(MeshLayout layout, LinearProblem problem, double duration)
    {
        Func<ITrajectory, Cutoff?> watch = Cutoff.For(layout, problem, duration);
        return run => new MeshSolution(new MeshHistory(layout, run, duration, run.Read) { Cutoff = watch(run) });
    }
}
