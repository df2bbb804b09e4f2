namespace AdaptiveTimeStepping;

/// <summary>
/// Chooses the planes that each level keeps. A point smoother leaves the error smooth only along the strongest links,
/// so the most closely spaced planes go first, which evens out graded and anisotropic grids.
/// </summary>
/// <remarks>
/// Each plane has a width, from <see cref="PlaneWidths"/>. A level coarsens the axis that has the narrowest plane, and
/// each plane that it drops gives half of its width to each neighbour.
/// </remarks>
internal static class CoarseningPlan
{
    // A plane may go if it is at most this many times as wide as the narrowest along any other axis. A larger ratio
    // gives fewer levels, but coarsens along links that are too weak to have been smoothed.
    private const double WidthRatio = 2.1;

    /// <summary>For each level down to a single point, the axis that it coarsens and the planes it keeps.</summary>
    public static IEnumerable<(int Axis, int[] Kept)> For(StencilOperator matrix)
    {
        double[][] widths = new double[matrix.Shape.Length][];
        for (int axis = 0; axis < widths.Length; axis++)
        {
            widths[axis] = PlaneWidths.Along(matrix, axis);
        }

        while (Array.Exists(widths, line => line.Length > 1))
        {
            (int axis, double limit) = ChooseAxis(widths);
            double[] line = widths[axis];
            int[] kept = DropPlanes(line, limit, matrix.Periodic[axis]);
            widths[axis] = Array.ConvertAll(kept, plane => line[plane]);
            yield return (axis, kept);
        }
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

    /// <summary>Drops narrow planes, never two in a row, and widens their neighbours. Returns those kept.</summary>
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
            if (mayDrop && widths[j] <= limit)
            {
                widths[j - 1] += widths[j] / 2;
                widths[(j + 1) % widths.Length] += widths[j] / 2;
            }
            else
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
