namespace AdaptiveTimeStepping;

/// <summary>
/// The flux conductance · (first value − equilibrium)  across a contact.
/// </summary>
internal sealed class ContactLaw
{
    private ContactLaw(double conductance, double ratio, Coefficient? formula)
    {
        (Conductance, Ratio, HasFormula) = (conductance, ratio, formula is not null);
        Equilibrium = NamedCoefficient.Signed(nameof(Contact.PartitionLaw), formula ?? (ratio * Coefficient.Solution));
    }

    public bool HasFormula { get; }

    /// <summary>It may be infinite.</summary>
    public double Conductance { get; }

    /// <summary>The first value over the second, in equilibrium; 1 if that is given by a formula.</summary>
    public double Ratio { get; }

    /// <summary>The first value in equilibrium, as a function of the second.</summary>
    public NamedCoefficient Equilibrium { get; }

    /// <summary>Whether it is a finite conductance with no partition.</summary>
    public bool IsPlain => double.IsFinite(Conductance) && Ratio == 1 && !HasFormula;

    public static ContactLaw Of(double conductance, double ratio, Coefficient? formula)
    {
        if (formula is not null && ratio != 1)
        {
            throw Require.Must(nameof(Contact.Partition), $"be left at 1 if there is a {nameof(Contact.PartitionLaw)}");
        }

        return new ContactLaw(conductance, ratio, formula);
    }

    public static double CheckedConductance(double conductance) =>
        conductance >= 0 ? conductance : throw Require.OutOfRange(nameof(conductance), conductance, "0 or more");

    public static Coefficient? CheckedFormula(Coefficient? formula)
    {
        Variable[] variables = [.. formula?.AsFormula().Variables ?? []];
        bool isOfValue =
            variables.Contains(new Variable(Variable.OwnField))
            && !Array.Exists(variables, variable => variable.IsGradient);
        return formula is null || isOfValue
            ? formula
            : throw Require.Must(
                nameof(Contact.PartitionLaw),
                $"be made from Coefficient.Solution, and no gradient. For a ratio, use {nameof(Contact.Partition)}"
            );
    }

    /// <summary>Itself, if it needs no more than so many coordinates.</summary>
    public ContactLaw Within(int dimensions)
    {
        Equilibrium.Coefficient.Within(dimensions, Equilibrium.Rule.Name);
        return this;
    }

    /// <summary>
    /// An infinite conductance is made from the conductivity, and so is nonlinear with the transport.
    /// </summary>
    public bool IsNonlinearIn(WeakForm form) =>
        HasFormula || (double.IsInfinity(Conductance) && Array.Exists(form.Transports, along => along.IsNonlinear));

    /// <exception cref="ArgumentException">The conductance is no mere number.</exception>
    public static double NumberOf(Coefficient conductance) =>
        Require.NotNull(conductance).AsFormula() is Number number
            ? number.Value
            : throw Require.Must(nameof(conductance), "be made of parameters and numbers alone");
}
