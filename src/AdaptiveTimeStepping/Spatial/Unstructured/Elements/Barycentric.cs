namespace AdaptiveTimeStepping;

/// <summary>
/// A barycentric coordinate of a reference element: an affine function that is zero on one side, and 1 at the corners
/// off that side.
/// </summary>
internal readonly record struct Barycentric(double Offset, Vector3D Slope)
{
    public double At(Vector3D point) => Offset + Slope.Dot(point);
}
