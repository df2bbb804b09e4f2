using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// L₂ projection onto a grid: the function, linear between its nodes, that is nearest in the norm √∫ u² xᵐ dx. It keeps
/// ∫ u xᵐ dx.
/// </summary>
public static class GridProjectionExtensions
{
    /// <summary>
    /// The nodal values of the projection of a function, which may jump at nodes. It is integrated by Gauss's rule on
    /// at least 4,096 pieces.
    /// </summary>
    public static double[] Project(this Grid1D grid, Func<double, double> function, Geometry geometry = Geometry.Slab)
    {
        Require.NotNull(function);
        return Onto(grid, geometry).Of(x => FiniteValue(function, x));
    }

    /// <summary>
    /// The nodal values of the exact projection of <paramref name="values"/> at the nodes of <paramref name="source"/>,
    /// a grid with the same ends.
    /// </summary>
    public static double[] ProjectFrom(
        this Grid1D grid,
        Grid1D source,
        ReadOnlySpan<double> values,
        Geometry geometry = Geometry.Slab
    )
    {
        Projection1D projection = Onto(grid, geometry);
        double[] from = Require.NotNull(source).Points;
        double[] to = grid.Points;
        Require.Size(values.Length, from.Length, nameof(values));
        if (from[0] != to[0] || from[^1] != to[^1])
        {
            throw new ArgumentException(
                Invariant($"source must reach from {to[0]} to {to[^1]}, but reaches from {from[0]} to {from[^1]}."),
                nameof(source)
            );
        }

        return projection.Of(from, Require.FiniteCopy(values));
    }

    private static double FiniteValue(Func<double, double> function, double x)
    {
        double value = function(x);
        if (!double.IsFinite(value))
        {
            string message = Invariant($"function must be finite, but is {value} at x = {x}.");
            throw new ArgumentException(message, nameof(function));
        }

        return value;
    }

    private static Projection1D Onto(Grid1D grid, Geometry geometry)
    {
        var free = new Diffusion1D(grid) { Geometry = geometry };
        return new Projection1D(new Unknowns1D(free, Mesh1D.For(free)), 0);
    }
}
