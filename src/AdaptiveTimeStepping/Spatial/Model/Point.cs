using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>A position. The coordinates that a grid lacks are zero.</summary>
internal readonly record struct Point(double X, double Y = 0, double Z = 0)
{
    /// <summary>On a mesh, that of the element from which the position is seen.</summary>
    public Zone? Zone { get; init; }

    public double this[int axis] =>
        axis switch
        {
            0 => X,
            1 => Y,
            _ => Z,
        };

    public static string Name(int axis) =>
        axis switch
        {
            0 => "x",
            1 => "y",
            _ => "z",
        };

    public static string Names(int dimensions) =>
        dimensions switch
        {
            1 => "x",
            2 => "(x, y)",
            _ => "(x, y, z)",
        };

    public Point With(int axis, double value) =>
        new(axis == 0 ? value : X, axis == 1 ? value : Y, axis == 2 ? value : Z);

    public string Describe(int dimensions) =>
        dimensions switch
        {
            1 => Invariant($"x = {X}"),
            2 => Invariant($"x = {X}, y = {Y}"),
            _ => Invariant($"x = {X}, y = {Y}, z = {Z}"),
        };
}
