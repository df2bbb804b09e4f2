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

        if (call.Operation == Operations.Multiply)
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
