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

        for (int axis = 0; axis < form.Transports.Length; axis++)
        {
            Transport transport = form.Transports[axis];
            if (transport.IsNonlinear)
            {
                Formula flux = nodes.FluxAlong(axis, transport);
                yield return new NonlinearTerm(field, flux, [.. transport.Data.Where(part => !part.IsZero)])
                {
                    Axis = axis,
                };
            }
        }
    }
}
