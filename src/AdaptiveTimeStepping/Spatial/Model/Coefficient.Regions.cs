namespace AdaptiveTimeStepping;

// Materials by the regions of a mesh.
public partial class Coefficient
{
    /// <summary>Those of every <see cref="ByRegion"/> that it was made from.</summary>
    internal RegionList[] RegionLists { get; private set; } = [];

    /// <summary>
    /// A value for each named region of an <see cref="ElementMesh"/>. A value may be any coefficient, and keeps its
    /// structure.
    /// </summary>
    /// <remarks>
    /// No element may be in two of the regions. In a source, a flux, a reaction, a velocity, a latent heat or a dose,
    /// a region that is left out has 0. Anywhere else it is an error.
    /// </remarks>
    public static Coefficient ByRegion(params (string Region, Coefficient Value)[] values)
    {
        Require.AtLeast(Require.NotNull(values).Length, 1, "values.Length");
        var regions = new RegionList(Array.ConvertAll(values, entry => entry.Region), nameof(values));
        Coefficient[] parts = Array.ConvertAll(values, entry => Require.NotNull(entry.Value, nameof(values)));
        return Traced(all => InRegions(regions, all), parts);
    }

    /// <summary>Refuses one that is given by region, for a domain that has none.</summary>
    internal void WithoutRegions(string name)
    {
        if (RegionLists is [var first, ..])
        {
            throw new ArgumentException(
                $"{name} is given for the regions {Zone.Quote(first.Names)}, but only a mesh has regions. "
                    + "On a grid, use OfSpace or Layered.",
                name
            );
        }
    }

    private static Coefficient InRegions(RegionList regions, Coefficient[] parts)
    {
        Coefficient sum = Piecewise(regions, Array.ConvertAll(parts, part => part.IsNonlinear ? 0 : part));
        foreach ((int place, Coefficient part) in parts.Index().Where(entry => entry.Item.IsNonlinear))
        {
            Coefficient indicator = Piecewise(regions, [.. parts.Select((_, other) => other == place ? 1 : 0)]);
            sum += Apply(Operations.Mask, indicator, part);
        }

        IEnumerable<RegionList> inner = parts
            .Zip(regions.Names, (part, region) => part.RegionLists.Select(list => list.Inside(region)))
            .SelectMany(lists => lists);
        sum.RegionLists = [regions, .. inner];
        return sum;
    }

    /// <summary>One term for each function of time, and one remainder, which each look the region up.</summary>
    private static Coefficient Piecewise(RegionList regions, Coefficient[] parts)
    {
        CoefficientTerm[] terms =
        [
            .. parts.SelectMany(part => part.Terms, (_, term) => term.Time).Distinct().Select(TermFor),
        ];
        Func<Point, double, double>? remainder = Array.Exists(parts, part => part.Remainder is not null)
            ? RemainderAt
            : null;
        return new Coefficient(terms, remainder is null ? null : (x, t) => remainder(new Point(x), t), remainder)
        {
            Dimensions = parts.Select(part => part.Dimensions).Append(2).Max(),
            Breakpoints = [.. parts.SelectMany(part => part.Breakpoints).Distinct()],
            RegionLists = [regions],
        };

        CoefficientTerm TermFor(Func<double, double>? time)
        {
            // Where a part has no such term it gets the default one, whose scale is 0.
            CoefficientTerm[] own = Array.ConvertAll(parts, part => Array.Find(part.Terms, term => term.Time == time));
            return new(1, Time: time, Field: point =>
                regions.PlaceOf(point) is >= 0 and int i ? own[i].SpaceAt(point) : 0
            )
            {
                HasZonalField = Array.TrueForAll(own, term => term.IsZonal),
            };
        }

        double RemainderAt(Point point, double t) =>
            regions.PlaceOf(point) is >= 0 and int i ? parts[i].PointRemainder?.Invoke(point, t) ?? 0 : 0;
    }
}
