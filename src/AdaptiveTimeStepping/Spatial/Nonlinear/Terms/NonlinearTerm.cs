namespace AdaptiveTimeStepping;

/// <summary>A formula that is integrated over a region, or is a flux, and enters the equation of one field.</summary>
/// <param name="Field">That field.</param>
/// <param name="Formula">A gain per unit volume or area, a flux along an axis, or a capacity.</param>
/// <param name="Parts">The coefficients in it, which are checked by their own rules and blamed for a bad value.</param>
internal sealed record NonlinearTerm(int Field, Formula Formula, NamedCoefficient[] Parts)
{
    /// <summary>Null for a flux.</summary>
    public Region? Region { get; init; }

    /// <summary>The axis of a flux.</summary>
    public int Axis { get; init; }

    /// <summary>On a mesh, the axis of the gradient in a flux, if it is another.</summary>
    public int? GradientAxis { get; init; }

    /// <summary>Its sites, if it brings its own. It then has no region and no axis.</summary>
    public Differences? Differences { get; init; }

    public Formula Formula { get; } = Formula.InField(Field);

    /// <summary>Whether a node's equation gets to depend on its neighbours.</summary>
    public bool ReadsNeighbours => Region is null || Formula.Variables.Any(variable => variable.IsGradient);

    /// <summary>Whether the materials that meet at a node must each be evaluated by themselves.</summary>
    public bool NeedsEachSide => !Formula.CommutesWithMeans;

    /// <summary>The gains and fluxes of a form that are not in its <see cref="WeakForm.LinearPart"/>.</summary>
    public static IEnumerable<NonlinearTerm> Of(WeakForm form, int field, INodeSet nodes)
    {
        foreach (FormIntegral integral in form.Integrals)
        {
            if (integral.IsNonlinear && integral.Kind != IntegralKind.Storage)
            {
                NamedCoefficient[] parts = integral.Ambient is null
                    ? [integral.Data]
                    : [integral.Ambient, integral.Data];
                yield return new NonlinearTerm(field, integral.Gain, parts) { Region = integral.Region };
            }
        }

        foreach (NonlinearTerm term in nodes.NonlinearTransport(form, field))
        {
            yield return term;
        }
    }

    /// <summary>The flux of a transport along an axis.</summary>
    public static NonlinearTerm Flux(int field, int axis, Formula flux, Transport transport) =>
        new(field, flux, [.. transport.Data.Where(part => !part.IsZero)]) { Axis = axis };

    /// <inheritdoc cref="INodeSet.SitesOf"/>
    public IEnumerable<TermSites> SitesOn(INodeSet nodes, Func<int, bool> counts) =>
        Differences is null ? nodes.SitesOf(this, counts) : [new DifferenceSites(Differences, counts)];
}
