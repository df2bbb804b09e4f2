namespace AdaptiveTimeStepping;

/// <summary>The elements of a mesh that belong to the same regions. Regions may overlap, and zones do not.</summary>
/// <param name="regions">The names of those regions. There may be none.</param>
internal sealed class Zone(string[] regions)
{
    public string[] Regions => regions;

    /// <summary>At a node between zones, the further ones.</summary>
    public Zone[] Others { get; private init; } = [];

    /// <summary>Names as a message lists them.</summary>
    public static string Quote(IEnumerable<string> names) => string.Join(", ", names.Select(name => $"\"{name}\""));

    public bool IsIn(string region) => Array.IndexOf(regions, region) >= 0;

    /// <summary>The same for a node at which another zone meets it.</summary>
    public Zone Meeting(Zone other) =>
        other.Regions == regions || Others.Contains(other) ? this : new Zone(regions) { Others = [.. Others, other] };
}
