namespace AdaptiveTimeStepping;

/// <summary>
/// The least or the greatest initial value on a mesh. By the maximum principle the exact solution cannot pass it, for
/// as long as no term would push a solution that rests on it further.
/// </summary>
internal sealed class InitialLimit
{
    // Each is a sum of functions of time that must not be negative.
    private readonly List<Func<double, double>[]> _conditions = [];
    private readonly bool _isProvable;

    /// <param name="layout">The equation.</param>
    /// <param name="value">The limit.</param>
    /// <param name="inward">1 for a lower limit, and −1 for an upper one.</param>
    public InitialLimit(MeshLayout layout, double value, int inward)
    {
        Value = value;
        WeakForm form = layout.Form;

        // A flow may gather or thin out what it carries, and an obstacle pushes too.
        _isProvable = !form.HasFlow && form.Bounds is null;
        foreach (BoundaryPart part in form.Boundaries.Where(part => part.IsHeld))
        {
            _isProvable = _isProvable && TryRequire(inward * (part.HeldValue!.Coefficient - value), SitesOn(part));
        }

        foreach (FormIntegral integral in form.Integrals.Where(integral => integral.Kind != IntegralKind.Storage))
        {
            _isProvable = _isProvable && TryRequire(inward * Push(integral), SitesIn(integral.Region));
        }

        ISites SitesIn(Region region) =>
            region switch
            {
                { Part: { } part } => SitesOn(part),
                { IsInterior: true } => layout.Interior,
                _ => LumpedQuadrature.Concentrated(ElementSet.OfAllNodes(layout, layout.Interior), region, "").Sites,
            };

        MeshSites SitesOn(BoundaryPart part) => new(layout.Space, layout.SidesOf(part));
    }

    public double Value { get; }

    /// <summary>Whether no term pushes beyond the limit at a time. False is always safe.</summary>
    public bool IsRespectedAt(double t) =>
        _isProvable && _conditions.TrueForAll(terms => terms.Sum(term => term(t)) >= 0);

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

    /// <summary>
    /// Adds the condition that some data are not negative, unless it would take all sites at every time.
    /// </summary>
    private bool TryRequire(Coefficient data, ISites sites)
    {
        try
        {
            var sampled = new SampledCoefficient(NamedCoefficient.Signed("", data), sites);
            _conditions.Add([.. Enumerable.Range(0, sampled.Terms.Length).Select(sampled.LeastOf)]);
            return sampled.IsSeparable;
        }
        catch (StepFailureException)
        {
            // A law need not be defined at the limit.
            return false;
        }
    }
}
