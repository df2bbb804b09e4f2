namespace AdaptiveTimeStepping;

/// <summary>Changes every coefficient of an equation. One that stands in several places is changed once.</summary>
internal sealed class DataMap(Func<Coefficient, Coefficient> change)
{
    private readonly Dictionary<Coefficient, Coefficient> _changed = [];

    /// <summary>The map that puts a copy of a parameter, with another value, in its place.</summary>
    public static DataMap Setting(Parameter changed)
    {
        DataMap? map = null;
        return map = new DataMap(data =>
            data is Parameter own && own.Original == changed.Original ? changed : data.Remade(map!.Of)
        );
    }

    public Coefficient Of(Coefficient data)
    {
        if (!_changed.TryGetValue(data, out Coefficient? changed))
        {
            _changed[data] = changed = change(data);
        }

        return changed;
    }

    public Coefficient? OfOptional(Coefficient? data) => data is null ? null : Of(data);

    public Boundary Of(Boundary boundary) => new(boundary.Condition.Map(this));

    public PhaseChange? Of(PhaseChange? melting) =>
        melting is null ? null : new(melting.Solidus, melting.Liquidus, Of(melting.LatentHeat));

    public PointSource[] Of(IEnumerable<PointSource> sources) =>
        [.. sources.Select(point => new PointSource(Of(point.Source)))];

    public LineSource[] Of(IEnumerable<LineSource> sources) =>
        [.. sources.Select(line => new LineSource(Of(line.Source)))];

    public Contact[] Of(IEnumerable<Contact> contacts) => [.. contacts.Select(contact => contact.Map(this))];

    /// <summary>The changed coefficient behind an initial function; null if there is none.</summary>
    public Coefficient? Behind(Delegate initial) => OfOptional(Coefficient.Behind(initial));

    private ConcentratedSource Of(ConcentratedSource source) =>
        new(source.Region, source.Dimensions, Of(source.Strength));
}
