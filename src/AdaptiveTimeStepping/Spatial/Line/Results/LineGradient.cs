namespace AdaptiveTimeStepping;

/// <summary>
/// The gradient along a line, to second order, with no difference taken across a jump in the materials.
/// </summary>
internal static class LineGradient
{
    // Data that differ by more than this share on the two sides of a node jump there.
    private const double Jump = 1e-6;

    /// <summary>The line through the slopes at the middles of two cells of the same material.</summary>
    public static double At<TSection>(TSection line, double x, Side side)
        where TSection : ILineSection
    {
        Mesh1D mesh = line.Mesh;
        (int cell, x) = mesh.Locate(x, side);
        double slope = Slope(line, cell);
        bool isCentre = mesh.Area(x) == 0;
        if (isCentre)
        {
            return 0;
        }

        Coefficient[] materials = line.Materials;
        bool hasLeft = IsSmoothAt(line, materials, cell);
        bool hasRight = IsSmoothAt(line, materials, cell + 1);
        if (!hasLeft && !hasRight)
        {
            return slope;
        }

        bool usesLeft = hasLeft && hasRight ? x < mesh.Middle(cell) : hasLeft;
        int other = usesLeft ? cell - 1 : cell + 1;
        return Extrapolate(mesh, x, cell, slope, other, Slope(line, other));
    }

    /// <summary>The line through values at the middles of two cells.</summary>
    public static double Extrapolate(Mesh1D mesh, double x, int cell, double value, int other, double otherValue) =>
        value + ((otherValue - value) * (x - mesh.Middle(cell)) / (mesh.Middle(other) - mesh.Middle(cell)));

    private static double Slope<TSection>(TSection line, int cell)
        where TSection : ILineSection
    {
        (double left, double right) = line.Ends(cell);
        return (right - left) / line.Mesh.Width(cell);
    }

    private static bool IsSmoothAt<TSection>(TSection line, Coefficient[] materials, int node)
        where TSection : ILineSection
    {
        Mesh1D mesh = line.Mesh;
        bool isEnd = node == 0 || node == mesh.Cells;
        if (isEnd || mesh.IsAtContact(node) || line.HasPointSourceBeside(node))
        {
            return false;
        }

        foreach (Coefficient material in materials)
        {
            double before = line.MaterialAt(material, mesh.Before(node));
            double after = line.MaterialAt(material, mesh.After(node));
            if (Math.Abs(after - before) > Jump * Math.Max(Math.Abs(before), Math.Abs(after)))
            {
                return false;
            }
        }

        return true;
    }
}
