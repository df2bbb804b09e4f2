namespace AdaptiveTimeStepping;

/// <summary>The result of a three-dimensional run, read by position.</summary>
public sealed class Solution3D : GridSolution
{
    internal Solution3D(GridHistory history)
        : base(history) { }

    /// <summary>The nodes along z.</summary>
    public Grid1D Z => History.Layout.Axes[2].Grid;

    /// <summary>The solution, trilinear between nodes.</summary>
    public double ValueAt(double x, double y, double z, double t) => History.At(t).Value(new Point(x, y, z));

    /// <summary>∇u, to second order. On an interface it is the gradient on the side of the larger coordinate.</summary>
    public (double X, double Y, double Z) GradientAt(double x, double y, double z, double t) =>
        Gradient(History.At(t), new Point(x, y, z));

    internal static (double X, double Y, double Z) Gradient(GridProfile profile, Point point) =>
        (profile.Gradient(point, 0), profile.Gradient(point, 1), profile.Gradient(point, 2));

    /// <inheritdoc/>
    public override Solution3D Continue(double end, SolverOptions? options = null) =>
        (Solution3D)base.Continue(end, options);
}
