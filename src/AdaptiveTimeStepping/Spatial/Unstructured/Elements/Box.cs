using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>A box whose sides lie along the axes.</summary>
internal readonly record struct Box(Vector3D Low, Vector3D High)
{
    public Vector3D Size => High - Low;

    public Vector3D Middle => 0.5 * (Low + High);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Box Around(ReadOnlySpan<Vector3D> points)
    {
        (Vector3D low, Vector3D high) = (points[0], points[0]);
        foreach (Vector3D point in points)
        {
            low = Vector3D.Min(low, point);
            high = Vector3D.Max(high, point);
        }

        return new Box(low, high);
    }

    public Box Union(Box other) => new(Vector3D.Min(Low, other.Low), Vector3D.Max(High, other.High));

    /// <summary>The same with a margin on every side, as a share of its size.</summary>
    public Box Widened(double share) => new(Low - (share * Size), High + (share * Size));

    public bool Contains(Vector3D point) => Vector3D.Min(Vector3D.Max(point, Low), High) == point;
}
