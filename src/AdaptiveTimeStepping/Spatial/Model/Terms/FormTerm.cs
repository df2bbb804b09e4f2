namespace AdaptiveTimeStepping;

/// <summary>The options that say how the transport and the storage are meant.</summary>
internal sealed class FormTerm(IEquation equation) : ITerm
{
    public void AddTo(WeakForm form)
    {
        form.IsNonDivergence = equation.Form == EquationForm.NonDivergence;
        form.LimitsFlux = equation.LimitedFlux && Array.Exists(form.Transports, along => along.Carries);
        form.ContactLaws = [.. equation.ContactLaws.Select(law => law.Within(equation.Dimensions))];
        bool hasFluxes = equation.LimitedFlux || equation.HasContacts || !form.Transports[0].Flux.IsZero;
        if (form.IsNonDivergence && hasFluxes)
        {
            throw Require.Must(
                nameof(equation.Form),
                "be Divergence with Contacts, a Flux or a LimitedFlux, which act on what is conserved"
            );
        }

        form.ConservesStorage = equation.ConservedStorage && form.Capacity.Dependence != TimeDependence.Constant;
        if (equation.ConservedStorage && form.HasNonlinearStorage)
        {
            throw Require.Must(
                nameof(equation.ConservedStorage),
                "be false with a PhaseChange or a Capacity that depends on the solution, for which c means ∂H/∂u"
            );
        }
    }

    public static EquationForm Checked(EquationForm form) =>
        Enum.IsDefined(form)
            ? form
            : throw Require.OutOfRange(nameof(IEquation.Form), (int)form, "Divergence or NonDivergence");
}

internal partial interface IEquation
{
    EquationForm Form { get; }

    bool ConservedStorage { get; }

    bool LimitedFlux { get; }

    bool HasContacts { get; }

    IEnumerable<ContactLaw> ContactLaws { get; }
}

public sealed partial record Diffusion1D
{
    /// <summary>Whether the equation is a balance, as by default, or c uₜ = k uₓₓ − v uₓ − r u + f.</summary>
    public EquationForm Form
    {
        get;
        init => field = FormTerm.Checked(value);
    }

    /// <summary>
    /// Whether the storage is ∂(c u)/∂t and not c ∂u/∂t, so that a capacity that changes with time, such as a porosity,
    /// keeps the content. It must then be positive. The default is false.
    /// </summary>
    public bool ConservedStorage { get; init; }

    /// <summary>
    /// Whether a strong flow gets a limited flux of the second order, which keeps fronts sharp and makes no new
    /// extremum. The equation then counts as nonlinear. The default is false.
    /// </summary>
    public bool LimitedFlux { get; init; }

    bool IEquation.HasContacts => Contacts.Count > 0;

    IEnumerable<ContactLaw> IEquation.ContactLaws => Contacts.Select(contact => contact.Law).OfType<ContactLaw>();
}

public abstract partial record GridEquation
{
    /// <inheritdoc cref="Diffusion1D.Form"/>
    public EquationForm Form
    {
        get;
        init => field = FormTerm.Checked(value);
    }

    /// <inheritdoc cref="Diffusion1D.ConservedStorage"/>
    public bool ConservedStorage { get; init; }

    /// <inheritdoc cref="Diffusion1D.LimitedFlux"/>
    public bool LimitedFlux { get; init; }

    bool IEquation.HasContacts => ((IEquation)this).ContactLaws.Any();

    IEnumerable<ContactLaw> IEquation.ContactLaws =>
        Enumerable.Range(0, Dimensions).SelectMany(ContactsAlong).Select(contact => contact.AnyLaw);
}

public sealed partial record MeshDiffusion
{
    /// <inheritdoc cref="Diffusion1D.Form"/>
    public EquationForm Form
    {
        get;
        init => field = FormTerm.Checked(value);
    }

    /// <inheritdoc cref="Diffusion1D.ConservedStorage"/>
    public bool ConservedStorage { get; init; }

    /// <inheritdoc cref="Diffusion1D.LimitedFlux"/>
    public bool LimitedFlux { get; init; }

    bool IEquation.HasContacts => Contacts.Count > 0;

    IEnumerable<ContactLaw> IEquation.ContactLaws => Contacts.Select(contact => contact.Law).OfType<ContactLaw>();
}
