namespace AdaptiveTimeStepping;

/// <summary>The result of a two-dimensional run, read by position.</summary>
public sealed class Solution2D : GridSolution
{
    internal Solution2D(GridHistory history)
        : base(history) { }

    /// <summary>The solution, bilinear between nodes.</summary>
    public double ValueAt(double x, double y, double t) => History.At(t).Value(new Point(x, y, 0));

    /// <summary>∇u, to second order. On an interface it is the gradient on the side of the larger coordinate.</summary>
    public (double X, double Y) GradientAt(double x, double y, double t) => Gradient(History.At(t), new Point(x, y, 0));

    internal static (double X, double Y) Gradient(GridProfile profile, Point point) =>
        (profile.Gradient(point, 0), profile.Gradient(point, 1));

    /// <inheritdoc/>
    public override Solution2D Continue(double end, SolverOptions? options = null) =>
        (Solution2D)base.Continue(end, options);
}
