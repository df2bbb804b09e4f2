namespace AdaptiveTimeStepping;

/// <summary>Finds, between the nodes of a line, where a material melts and where a solution leaves a bound.</summary>
internal static class Fronts
{
    private const double Half = 0.5;

    // A value rests on a bound if it is within this share of it, which covers the rounding of interpolation in time.
    private const double Rounding = 1e-13;

    // Where the solution stays within this share of its size from a bound, as in a far tail, it does not leave it.
    private const double LeastGap = 1e-10;

    // Counted from the first free node. The last node that rests on a bound may lie up to a cell beyond the true point.
    private const double MostCellsToTouch = 2;

    /// <summary>Where the liquid fraction passes one half.</summary>
    public static double[] OfMelting(Mesh1D mesh, double[] fractions)
    {
        List<double> fronts = [];
        for (int cell = 0; cell < mesh.Cells; cell++)
        {
            (double left, double right) = (fractions[cell], fractions[cell + 1]);
            if (IsMostlyLiquid(left) != IsMostlyLiquid(right))
            {
                bool isSharp = Math.Abs(left - right) >= Half;
                fronts.Add(isSharp ? ByVolume(mesh, cell, left, right) : ByLine(mesh, cell, left, right));
            }
        }

        return [.. fronts];

        static bool IsMostlyLiquid(double fraction) => fraction >= Half;
    }

    /// <summary>Where a solution that rests on a bound leaves it.</summary>
    /// <param name="mesh">The nodes.</param>
    /// <param name="values">The solution at each.</param>
    /// <param name="bounds">The bound at each; NaN at a held node.</param>
    public static IEnumerable<double> OfBound(Mesh1D mesh, double[] values, double[] bounds)
    {
        double[] gaps = [.. values.Zip(bounds, (value, bound) => Math.Abs(value - bound))];
        double leastGap = LeastGap * VectorMath.MaxMagnitude(values);
        for (int cell = 0; cell < mesh.Cells; cell++)
        {
            (int resting, int free) = Rests(cell) ? (cell, cell + 1) : (cell + 1, cell);
            int next = Math.Clamp(free + (free - resting), 0, mesh.Cells);
            bool leaves = gaps[free] > leastGap || (gaps[free] > 0 && gaps[next] > leastGap);
            if (Rests(resting) && !Rests(free) && leaves)
            {
                yield return Touch(mesh.Nodes[resting], (mesh.Nodes[free], gaps[free]), (mesh.Nodes[next], gaps[next]));
            }
        }

        bool Rests(int node) => double.IsFinite(gaps[node]) && gaps[node] <= Rounding * Math.Abs(bounds[node]);
    }

    // The solution leaves a smooth bound along its tangent, so the root of the gap is linear.
    private static double Touch(double resting, (double X, double Gap) first, (double X, double Gap) second)
    {
        double cells = Math.Sqrt(first.Gap) / (Math.Sqrt(second.Gap) - Math.Sqrt(first.Gap));
        double distance = cells * (second.X - first.X) / (first.X - resting);
        return distance is > 0 and <= MostCellsToTouch ? first.X - (distance * (first.X - resting)) : resting;
    }

    private static double ByLine(Mesh1D mesh, int cell, double left, double right) =>
        mesh.Nodes[cell] + (mesh.Width(cell) * (Half - left) / (right - left));

    // A front that is narrower than a cell splits the two control volumes as their fractions say.
    private static double ByVolume(Mesh1D mesh, int cell, double left, double right)
    {
        double middle = mesh.Middle(cell);
        double leftWidth = middle - (cell > 0 ? mesh.Middle(cell - 1) : mesh.Nodes[0]);
        double rightWidth = (cell + 1 < mesh.Cells ? mesh.Middle(cell + 1) : mesh.Nodes[^1]) - middle;
        (double leftLacks, double rightHas) = left > right ? (1 - left, right) : (left, 1 - right);
        return middle - (leftLacks * leftWidth) + (rightHas * rightWidth);
    }
}
