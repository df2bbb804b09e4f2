namespace AdaptiveTimeStepping;

/// <summary>
/// A coefficient with the values that it may take, and the name by which a message complains of others.
/// </summary>
internal sealed record NamedCoefficient(Coefficient Coefficient, DataRule Rule)
{
    public bool IsZero => Coefficient.IsZero;

    public bool IsNonlinear => Coefficient.IsNonlinear;

    public bool IsConstant => Coefficient.Dependence == TimeDependence.Constant;

    public static NamedCoefficient Signed(string name, Coefficient coefficient) => new(coefficient, new DataRule(name));

    public static NamedCoefficient NotNegative(string name, Coefficient coefficient) =>
        new(coefficient, new DataRule(name, IsSigned: false));

    /// <summary>The checked value at a position on a line.</summary>
    public double CheckedAt(double x, double t) => Rule.Check(Coefficient.ValueAt(x, t), x, t);

    /// <summary>
    /// The same with either sign allowed, for a second use of data whose sign is checked in the first.
    /// </summary>
    public NamedCoefficient OfAnySign() => this with { Rule = Rule with { IsSigned = true } };

    /// <summary>The same with given values in place of the solution.</summary>
    public NamedCoefficient At(Coefficient solution, bool onlyOwnField = false)
    {
        return Coefficient.Formula is { } formula
            ? this with
            {
                Coefficient = Coefficient.FromFormula(formula.Map(Replaced)),
            }
            : this;

        Formula Replaced(Formula leaf) =>
            leaf is Variable variable && (!onlyOwnField || variable.Field == Variable.OwnField)
                ? solution.AsFormula()
                : leaf;
    }

    /// <summary>The sum, under this name.</summary>
    public NamedCoefficient Plus(NamedCoefficient other) => this with { Coefficient = Coefficient + other.Coefficient };

    /// <inheritdoc cref="Coefficient.Replayed"/>
    public NamedCoefficient Replayed(RunHistory history) => this with { Coefficient = Coefficient.Replayed(history) };
}
