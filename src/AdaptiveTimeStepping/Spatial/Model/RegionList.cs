namespace AdaptiveTimeStepping;

/// <summary>The regions for which one call of <see cref="Coefficient.ByRegion"/> has values.</summary>
internal sealed class RegionList
{
    private readonly Dictionary<string, int> _places = [];

    public RegionList(string[] names, string parameter)
    {
        Names = names;
        foreach (string name in names)
        {
            if (!_places.TryAdd(Require.NotNull(name, parameter), _places.Count))
            {
                throw new ArgumentException($"The region \"{name}\" is given twice.", parameter);
            }
        }
    }

    public string[] Names { get; }

    /// <summary>The regions of outer calls, within all of which this list is used.</summary>
    private string[] Within { get; init; } = [];

    /// <summary>The same as part of the value for a region.</summary>
    public RegionList Inside(string region) => new(Names, nameof(region)) { Within = [.. Within, region] };

    public bool IsNeededIn(Zone zone) => Array.TrueForAll(Within, zone.IsIn);

    /// <summary>The place in the list of the region that a point is in; −1 if it is in none.</summary>
    public int PlaceOf(Point point)
    {
        Zone zone = point.Zone
            ?? throw new InvalidOperationException(
                "This coefficient is given by region, so it has a value only on a mesh."
            );
        foreach (string region in zone.Regions)
        {
            if (_places.TryGetValue(region, out int place))
            {
                return place;
            }
        }

        return -1;
    }
}
