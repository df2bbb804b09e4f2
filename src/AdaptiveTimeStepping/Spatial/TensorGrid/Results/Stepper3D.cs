namespace AdaptiveTimeStepping;

/// <summary>A three-dimensional run that the caller advances, and reads by position.</summary>
public sealed class Stepper3D : GridStepper
{
    internal Stepper3D(GridDomain domain, double start, double end, SolverOptions? options)
        : base(domain, start, end, options, history => new Solution3D(history)) { }

    /// <inheritdoc cref="Stepper.Solution"/>
    public new Solution3D Solution => (Solution3D)base.Solution;

    /// <inheritdoc cref="Solution3D.ValueAt"/>
    public double ValueAt(double x, double y, double z) => Now.Value(new Point(x, y, z));

    /// <inheritdoc cref="Solution3D.GradientAt"/>
    public (double X, double Y, double Z) GradientAt(double x, double y, double z) =>
        Solution3D.Gradient(Now, new Point(x, y, z));
}
