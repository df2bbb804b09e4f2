using System.Numerics;

namespace AdaptiveTimeStepping;

/// <summary>
/// Chooses the planes that each level keeps. A point smoother leaves the error smooth only along the strongest links,
/// so the most closely spaced planes go first, which evens out graded and anisotropic grids.
/// </summary>
/// <remarks>
/// Each plane has a width, from <see cref="PlaneWidths{T}"/>. A level coarsens the axis that has the narrowest plane.
/// The widths are measured anew on each level: a conductor between insulators that has shrunk to one plane is then very
/// wide, and is kept. No other plane could stand for it.
/// </remarks>
internal static class CoarseningPlan
{
    // A plane may go if it is at most this many times as wide as the narrowest along any other axis. A larger ratio
    // gives fewer levels, but coarsens along links that are too weak to have been smoothed.
    private const double WidthRatio = 2.1;

    /// <summary>The axis that a level of more than one point coarsens, and the planes that it keeps.</summary>
    public static (int Axis, int[] Kept) For<T>(GridLevel<T> level)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double[][] widths = new PlaneWidths<T>(level).AlongEachAxis();
        (int axis, double limit) = ChooseAxis(widths);
        return (axis, DropPlanes(widths[axis], limit, level.Periodic[axis]));
    }

    /// <summary>The axis with the narrowest plane, and the largest width of a plane that it may drop.</summary>
    private static (int Axis, double Limit) ChooseAxis(double[][] widths)
    {
        double[] narrowest = Array.ConvertAll(widths, NarrowestRemovable);
        int axis = Array.IndexOf(narrowest, narrowest.Min());
        narrowest[axis] = double.PositiveInfinity;
        double narrowestElsewhere = narrowest.Min();

        // A quarter of the planes always qualify, which bounds the size of all levels together.
        double[] sorted = RemovableWidths(widths[axis]);
        Array.Sort(sorted);
        double lowerQuartile = sorted[sorted.Length / 4];
        return (axis, Math.Max(WidthRatio * narrowestElsewhere, lowerQuartile));
    }

    /// <summary>Drops narrow planes, never two in a row. Returns those kept.</summary>
    private static int[] DropPlanes(double[] widths, double limit, bool isPeriodic)
    {
        if (widths.Length <= 2)
        {
            return [0];
        }

        List<int> kept = [0];
        for (int j = 1; j < widths.Length; j++)
        {
            bool isInner = j < widths.Length - 1 || isPeriodic;
            bool mayDrop = isInner && kept[^1] == j - 1;
            if (!mayDrop || widths[j] > limit)
            {
                kept.Add(j);
            }
        }

        return [.. kept];
    }

    private static double NarrowestRemovable(double[] widths) =>
        widths.Length > 1 ? RemovableWidths(widths).Min() : double.PositiveInfinity;

    // The end planes carry the boundary conditions, so they stay until they are the last two.
    private static double[] RemovableWidths(double[] widths) => widths.Length > 2 ? widths[1..^1] : [widths.Sum()];
}
