namespace AdaptiveTimeStepping;

/// <summary>
/// A named part of a face of a grid, with a condition of its own. The rest of the face keeps the face's condition, and
/// where parts overlap the later one counts. It is immutable.
/// </summary>
/// <remarks>
/// A flux enters through the part's true area, wherever its edge lies. A value is held at the nodes in it and on its
/// edge, so put grid lines there.
/// </remarks>
public sealed class FacePart
{
    private readonly Func<Point, bool> _contains;

    /// <summary>The points (x, y) of a side of a rectangle for which a test is true.</summary>
    public FacePart(string name, Face face, Func<double, double, bool> where, Boundary condition)
        : this(name, face, condition, 2, point => where(point.X, point.Y)) => Require.NotNull(where);

    /// <summary>The points (x, y, z) of a face of a box for which a test is true.</summary>
    public FacePart(string name, Face face, Func<double, double, double, bool> where, Boundary condition)
        : this(name, face, condition, 3, point => where(point.X, point.Y, point.Z)) => Require.NotNull(where);

    private FacePart(string name, Face face, Boundary condition, int dimensions, Func<Point, bool> contains)
    {
        Name = Require.NotNull(name);
        Face =
            (uint)face < 2 * dimensions
                ? face
                : throw Require.Must(nameof(face), $"be a face of a grid in {Point.Names(dimensions)}, but is {face}");
        Condition = Require.NotNull(condition).Within(dimensions, nameof(condition));
        Dimensions = dimensions;
        _contains = contains;
    }

    /// <summary>The name by which <see cref="GridSolution.BoundaryFlux(string, double)"/> knows it.</summary>
    public string Name { get; }

    internal Face Face { get; }

    internal Boundary Condition { get; }

    internal int Dimensions { get; }

    internal static FacePart[] Checked(IReadOnlyList<FacePart> parts, int dimensions, string name)
    {
        FacePart[] copy = Require.NoNulls(parts, name);
        if (Array.Find(copy, part => part.Dimensions != dimensions) is { } misfit)
        {
            throw Require.Must(
                name,
                $"be placed by {Point.Names(dimensions)}, but \"{misfit.Name}\" is by {Point.Names(misfit.Dimensions)}"
            );
        }

        string? repeated = copy.CountBy(part => part.Name).FirstOrDefault(entry => entry.Value > 1).Key;
        return repeated is null
            ? copy
            : throw Require.Must(name, $"have different names, but \"{repeated}\" comes twice");
    }

    internal bool Contains(Point point) => _contains(point);

    internal FacePart Map(DataMap map) => new(Name, Face, map.Of(Condition), Dimensions, _contains);
}
