namespace AdaptiveTimeStepping;

/// <summary>A two-dimensional run that the caller advances, and reads by position.</summary>
public sealed class Stepper2D : GridStepper
{
    internal Stepper2D(GridDomain domain, double start, double end, SolverOptions? options)
        : base(domain, start, end, options, history => new Solution2D(history)) { }

    /// <inheritdoc cref="Stepper.Solution"/>
    public new Solution2D Solution => (Solution2D)base.Solution;

    /// <inheritdoc cref="Solution2D.ValueAt"/>
    public double ValueAt(double x, double y) => Now.Value(new Point(x, y, 0));

    /// <inheritdoc cref="Solution2D.GradientAt"/>
    public (double X, double Y) GradientAt(double x, double y) => Solution2D.Gradient(Now, new Point(x, y, 0));
}
