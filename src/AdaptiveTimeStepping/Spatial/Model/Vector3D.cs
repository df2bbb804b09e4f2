using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>A position or a direction, in a mesh or in a reference element. In a plane Z is zero.</summary>
internal readonly record struct Vector3D
{
    // With properties, the compiler would run out of its budget for inlining in the loops over elements.
    public readonly double X;
    public readonly double Y;
    public readonly double Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3D(double x, double y, double z) => (X, Y, Z) = (x, y, z);

    public double Length => Math.Sqrt(Dot(this));

    public double LargestMagnitude => Math.Max(Math.Abs(X), Math.Max(Math.Abs(Y), Math.Abs(Z)));

    public bool IsFinite => double.IsFinite(X) && double.IsFinite(Y) && double.IsFinite(Z);

    public double this[int axis] =>
        axis switch
        {
            0 => X,
            1 => Y,
            _ => Z,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator +(Vector3D a, Vector3D b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator -(Vector3D a, Vector3D b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator *(double factor, Vector3D a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    public static Vector3D Of(Point point) => new(point.X, point.Y, point.Z);

    public static Vector3D Unit(int axis) => new(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D Min(Vector3D a, Vector3D b) =>
        new(double.MinNative(a.X, b.X), double.MinNative(a.Y, b.Y), double.MinNative(a.Z, b.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D Max(Vector3D a, Vector3D b) =>
        new(double.MaxNative(a.X, b.X), double.MaxNative(a.Y, b.Y), double.MaxNative(a.Z, b.Z));

    public static Vector3D Abs(Vector3D a) => new(Math.Abs(a.X), Math.Abs(a.Y), Math.Abs(a.Z));

    public static Vector3D Mean(IReadOnlyCollection<Vector3D> all) => 1.0 / all.Count * all.Aggregate((a, b) => a + b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(Vector3D other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3D Cross(Vector3D other) =>
        new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));

    /// <summary>The product with a diagonal matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3D Times(Vector3D diagonal) => new(X * diagonal.X, Y * diagonal.Y, Z * diagonal.Z);

    public (double X, double Y) ToPair() => (X, Y);

    public (double X, double Y, double Z) ToTuple() => (X, Y, Z);

    public Point ToPoint(Zone? zone = null) => new(X, Y, Z) { Zone = zone };
}
