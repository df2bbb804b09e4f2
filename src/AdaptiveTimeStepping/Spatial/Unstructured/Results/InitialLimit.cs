namespace AdaptiveTimeStepping;

/// <summary>
/// The least or the greatest initial value on a mesh. By the maximum principle the exact solution cannot pass it, for
/// as long as all of this holds: the capacity is positive, there is no flow, bound, store or partition, and no term
/// would push a solution that rests on the limit further.
/// </summary>
internal sealed class InitialLimit
{
    private readonly MeshLayout _layout;

    // Lower bounds over the mesh, as functions of time. Null where there is none, short of sampling at every time.
    private readonly Func<double, double>? _leastCapacity;
    private readonly Func<double, double>?[] _leastPushes = [];

    /// <param name="layout">The equation.</param>
    /// <param name="initial">The value of each unknown at the start.</param>
    /// <param name="inward">1 for the lower limit, and −1 for the upper one.</param>
    public InitialLimit(MeshLayout layout, double[] initial, int inward)
    {
        _layout = layout;
        Value = inward > 0 ? initial.Min() : initial.Max();
        WeakForm form = layout.Form;
        bool hasOtherTerms = form.ConservesStorage || form.Stores.Length > 0 || form.ContactLaws.Length > 0;
        if (form.HasFlow || form.Bounds is not null || hasOtherTerms || !IsLimitBetweenNodes(initial))
        {
            return;
        }

        _leastCapacity = Least(NamedCoefficient.Signed("", form.Capacity).At(Value).Coefficient, Region.Interior);
        _leastPushes =
        [
            .. form
                .Boundaries.Where(part => part.IsHeld)
                .Select(part => Least(inward * (part.HeldValue!.Coefficient - Value), Region.On(part))),
            .. form
                .Integrals.Where(integral => integral.Kind != IntegralKind.Storage)
                .Select(integral => Least(inward * Push(integral), integral.Region)),
        ];
    }

    public double Value { get; }

    /// <summary>Whether the conditions hold at a time. False is always safe.</summary>
    public bool IsRespectedAt(double t) =>
        _leastCapacity?.Invoke(t) > 0 && Array.TrueForAll(_leastPushes, least => least?.Invoke(t) >= 0);

    /// <summary>
    /// Degree 2 resolves a peak between nodes, so it has a limit only where a whole element rests on it.
    /// </summary>
    private bool IsLimitBetweenNodes(double[] initial)
    {
        IndexLists nodes = _layout.Space.Nodes;
        return _layout.Space.Degree == 1
            || Enumerable.Range(0, nodes.Count).Any(element => nodes[element].ToArray().All(RestsOnLimit));

        bool RestsOnLimit(int node) => _layout.Unknowns.At[node] is >= 0 and int unknown && initial[unknown] == Value;
    }

    /// <summary>
    /// What has the sign of an integral's gain at the limit. The rate of an exchange is never negative.
    /// </summary>
    private Coefficient Push(FormIntegral integral) =>
        integral switch
        {
            { Ambient: { } ambient } => ambient.At(Value).Coefficient - Value,
            { Kind: IntegralKind.Reaction } => -Value * integral.Data.At(Value).Coefficient,
            _ => integral.Data.At(Value).Coefficient,
        };

    private Func<double, double>? Least(Coefficient data, Region region)
    {
        ISites sites = SitesIn(region);
        if (sites.Count == 0)
        {
            return _ => double.PositiveInfinity;
        }

        try
        {
            var sampled = new SampledCoefficient(NamedCoefficient.Signed("", data), sites);
            Func<double, double>[] terms = [.. Enumerable.Range(0, sampled.Terms.Length).Select(sampled.LeastOf)];
            return sampled.IsSeparable ? SumOf(terms) : null;
        }
        catch (StepFailureException)
        {
            // A law need not be defined at the limit.
            return null;
        }

        // Static, so that the samples are not kept.
        static Func<double, double> SumOf(Func<double, double>[] terms) => t => terms.Sum(term => term(t));
    }

    private ISites SitesIn(Region region) =>
        region switch
        {
            { Part: { } part } => new MeshSites(_layout.Space, _layout.SidesOf(part)),
            { IsInterior: true } => _layout.Interior,
            _ => LumpedQuadrature.Concentrated(ElementSet.OfAllNodes(_layout, _layout.Interior), region, "").Sites,
        };
}
