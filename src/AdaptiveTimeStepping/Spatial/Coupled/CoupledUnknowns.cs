using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// The unknowns of several fields on one domain, interleaved by node so that the matrices are banded.
/// </summary>
internal sealed class CoupledUnknowns
{
    /// <param name="fields">The domain with the equation of each field.</param>
    /// <param name="sites">The same domain with no held node and no conducting contact.</param>
    /// <param name="couplings">Those that are not zero.</param>
    public CoupledUnknowns(ICouplableDomain[] fields, ICouplableDomain sites, Coupling[] couplings)
    {
        Fields = fields;
        Sites = sites;
        Couplings = couplings;
        Indices = Array.ConvertAll(fields, field => new int[field.Count]);
        IndicesBySite = Array.ConvertAll(fields, _ => new int[sites.Count]);
        int site = 0;
        for (int node = 0; site < sites.Count; node++)
        {
            // A node on the far side of a periodic pair has had its turn.
            if (sites.UnknownAt(node) == site)
            {
                Count = NumberNode(node, site, Count);
                site++;
            }
        }
    }

    public ICouplableDomain[] Fields { get; }

    /// <summary>Its unknowns are all the distinct nodes, whether or not a field is held there.</summary>
    public ICouplableDomain Sites { get; }

    public Coupling[] Couplings { get; }

    /// <summary>For each field, the rising places of its own unknowns among all.</summary>
    public int[][] Indices { get; }

    /// <summary>
    /// For each field, the place of its value at each unknown of <see cref="Sites"/>; −1 where it is held.
    /// </summary>
    public int[][] IndicesBySite { get; }

    public int Count { get; }

    /// <summary>Adds the number of the field to a complaint about its data.</summary>
    public static T InField<T>(int field, Func<T> build)
    {
        try
        {
            return build();
        }
        catch (ArgumentException exception)
        {
            // The new exception appends the name of the parameter again.
            string suffix = new ArgumentException("", exception.ParamName).Message;
            string message = exception.Message.EndsWith(suffix, StringComparison.Ordinal)
                ? exception.Message[..^suffix.Length]
                : exception.Message;
            throw new ArgumentException(Invariant($"In field {field}: {message}"), exception.ParamName, exception);
        }
    }

    public Probe ProbeAt(int field, Point point, Side side, string name)
    {
        Require.InRange(field, 0, Fields.Length - 1);
        return Probe.At(Fields[field], point, side, name).Renumbered(Count, own => Indices[field][own]);
    }

    /// <summary>
    /// Gives places, from <paramref name="next"/> on, to the fields at a node. Returns the next free place.
    /// </summary>
    private int NumberNode(int node, int site, int next)
    {
        for (int field = 0; field < Fields.Length; field++)
        {
            int own = Fields[field].UnknownAt(node);
            IndicesBySite[field][site] = own < 0 ? -1 : next;
            if (own >= 0)
            {
                Indices[field][own] = next++;
            }
        }

        return next;
    }
}
