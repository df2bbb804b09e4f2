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
    public CoupledUnknowns(IFixedDomain[] fields, IFixedDomain sites, Coupling[] couplings)
    {
        Fields = fields;
        Sites = sites;
        Couplings = couplings;
        for (int field = 0; field < fields.Length; field++)
        {
            InField(field, () => CheckCrossDiffusion(field));
        }

        Indices = Array.ConvertAll(fields, field => Enumerable.Repeat(-1, field.Count).ToArray());
        IndicesBySite = Array.ConvertAll(fields, _ => new int[sites.Count]);
        List<int> firstNodes = [];
        List<int> starts = [0];
        List<int> fieldOfUnknown = [];
        for (int node = 0; firstNodes.Count < sites.Count; node++)
        {
            // A node on the far side of a periodic pair has had its turn.
            if (sites.UnknownAt(node) == firstNodes.Count)
            {
                NumberNode(node, firstNodes.Count, fieldOfUnknown);
                firstNodes.Add(node);
                if (fieldOfUnknown.Count > starts[^1])
                {
                    starts.Add(fieldOfUnknown.Count);
                }
            }
        }

        FirstNodes = [.. firstNodes];
        Blocks = new NodeBlocks([.. starts], [.. fieldOfUnknown]);
    }

    public IFixedDomain[] Fields { get; }

    /// <summary>Its unknowns are all the distinct nodes, whether or not a field is held there.</summary>
    public IFixedDomain Sites { get; }

    public Coupling[] Couplings { get; }

    /// <summary>For each field, the rising places of its own unknowns among all.</summary>
    public int[][] Indices { get; }

    /// <summary>
    /// For each field, the place of its value at each unknown of <see cref="Sites"/>; −1 where it is held.
    /// </summary>
    public int[][] IndicesBySite { get; }

    /// <summary>The first node of each unknown of <see cref="Sites"/>.</summary>
    public int[] FirstNodes { get; }

    public NodeBlocks Blocks { get; }

    public int Count => Blocks.Fields.Length;

    /// <summary>Those of a system that are not zero, once they are known to fit it.</summary>
    public static Coupling[] Checked(IReadOnlyList<Coupling> couplings, int fields, int dimensions)
    {
        foreach (Coupling coupling in couplings)
        {
            coupling.Data.Coefficient.Within(dimensions, coupling.Data.Rule.Name);
            int last = coupling.Blocks.Max(block => Math.Max(block.Field, block.Other));
            if (last >= fields)
            {
                throw Require.OutOfRange(
                    coupling.Data.Rule.Name,
                    last,
                    Invariant($"between fields numbered from 0 to {fields - 1}")
                );
            }
        }

        return [.. couplings.Where(coupling => !coupling.Data.IsZero)];
    }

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

    /// <inheritdoc cref="InField{T}"/>
    public static void InField(int field, Action check) => InField(field, () =>
        {
            check();
            return field;
        });

    public Probe ProbeAt(int field, Point point, Side side, string? name)
    {
        Require.InRange(field, 0, Fields.Length - 1);
        return Probe.At(Fields[field], point, side, name).Renumbered(Count, own => Indices[field][own]);
    }

    /// <summary>A dose of one field's own equation, as one of the whole system.</summary>
    public Dose DoseIn(int field, Func<int, Dose> own) =>
        own(Require.InRange(field, 0, Fields.Length - 1)).Within(Count, Indices[field]);

    /// <summary>Gives the next free places to the fields at a node. The nodes of a store share one.</summary>
    private void NumberNode(int node, int site, List<int> fieldOfUnknown)
    {
        for (int field = 0; field < Fields.Length; field++)
        {
            int own = Fields[field].UnknownAt(node);
            if (own >= 0 && Indices[field][own] < 0)
            {
                Indices[field][own] = fieldOfUnknown.Count;
                fieldOfUnknown.Add(field);
            }

            IndicesBySite[field][site] = own < 0 ? -1 : Indices[field][own];
        }
    }

    /// <summary>Cross-diffusion is part of a flux, which these neither state nor have.</summary>
    private void CheckCrossDiffusion(int field)
    {
        WeakForm form = Fields[field].Form;
        if (!Array.Exists(Couplings, coupling => coupling.Moves(field)))
        {
            return;
        }

        if (Array.Exists(form.Boundaries, part => part.Condition is MixedCondition))
        {
            throw Require.Must(
                nameof(Boundary.Mixed),
                "not be used for a field with cross-diffusion. Give its whole flux"
            );
        }

        if (form.IsNonDivergence)
        {
            throw Require.Must(nameof(IEquation.Form), "be Divergence for a field with cross-diffusion");
        }
    }
}
