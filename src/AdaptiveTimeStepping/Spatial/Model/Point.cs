using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>A position. The coordinates that a grid lacks are zero.</summary>
internal readonly record struct Point(double X, double Y, double Z)
{
    public double this[int axis] =>
        axis == 0 ? X
        : axis == 1 ? Y
        : Z;

    public static string Name(int axis) =>
        axis == 0 ? "x"
        : axis == 1 ? "y"
        : "z";

    public static string Names(int dimensions) =>
        dimensions == 1 ? "x"
        : dimensions == 2 ? "(x, y)"
        : "(x, y, z)";

    public Point With(int axis, double value) =>
        new(axis == 0 ? value : X, axis == 1 ? value : Y, axis == 2 ? value : Z);

    public string Describe(int dimensions) =>
        dimensions == 2 ? Invariant($"x = {X}, y = {Y}") : Invariant($"x = {X}, y = {Y}, z = {Z}");
}
