namespace AdaptiveTimeStepping;

/// <summary>
/// A capacity as a sum of products s(x) · g(u). Only such a one has an enthalpy that is a sum of a few integrals of one
/// variable.
/// </summary>
internal static class SeparatedCapacity
{
    private static readonly Formula One = 1;

    /// <summary>
    /// The products, or null if the capacity depends on time, a gradient or another field, or mixes x with u.
    /// </summary>
    public static (Formula OfPosition, Formula OfSolution)[]? Of(Coefficient capacity)
    {
        Formula formula = capacity.AsFormula();
        bool isOfOwnValue = formula.Variables.All(variable => variable == new Variable(Variable.OwnField));
        if (!isOfOwnValue || capacity.Dependence != TimeDependence.Constant)
        {
            return null;
        }

        return Separate(formula);
    }

    /// <summary>
    /// Splits a capacity that has no enthalpy into a part that has, and a factor with all the rest: ρ(t) · c(u) gives
    /// c(u) and ρ(t). The first is 1 if there is no such part.
    /// </summary>
    public static (Coefficient WithEnthalpy, Formula Factor) Split(Coefficient capacity)
    {
        ILookup<bool, Formula> factors = FactorsOf(capacity.AsFormula())
            .ToLookup(factor => factor.Variables.Any() && Of(Coefficient.FromFormula(factor)) is not null);
        return (Coefficient.FromFormula(Product(factors[true])), Product(factors[false]));

        static Formula Product(IEnumerable<Formula> factors) =>
            factors.Aggregate(One, (product, factor) => product * factor);
    }

    private static IEnumerable<Formula> FactorsOf(Formula formula) =>
        formula is Call call && call.Operation == Operations.Multiply
            ? call.Arguments.SelectMany(FactorsOf)
            : [formula];

    private static (Formula OfPosition, Formula OfSolution)[]? Separate(Formula formula)
    {
        if (!formula.Variables.Any() || !formula.Data.Any())
        {
            return [formula.Variables.Any() ? (One, formula) : (formula, One)];
        }

        if (
            formula is not Call { Arguments: [var a, var b] } call
            || (Separate(a), Separate(b)) is not ({ } left, { } right)
        )
        {
            return null;
        }

        if (call.Operation == Operations.Add || call.Operation == Operations.Subtract)
        {
            double sign = call.Operation == Operations.Add ? 1 : -1;
            return [.. left, .. right.Select(term => (sign * term.OfPosition, term.OfSolution))];
        }

        if (call.IsProduct)
        {
            return
            [
                .. left.SelectMany(_ => right, (p, q) => (p.OfPosition * q.OfPosition, p.OfSolution * q.OfSolution)),
            ];
        }

        return call.Operation == Operations.Divide && right is [var divisor]
            ? [.. left.Select(term => (term.OfPosition / divisor.OfPosition, term.OfSolution / divisor.OfSolution))]
            : null;
    }
}
