namespace AdaptiveTimeStepping;

/// <summary>
/// Finds the poles of quotients such as u / (K + u). A solution cannot pass one, but a step can jump it and see nothing
/// amiss, since the quotient is alike on both sides.
/// </summary>
internal static class Poles
{
    /// <summary>
    /// The term with one more part for each pole: the distance from it, on the side where its field starts.
    /// </summary>
    public static NonlinearTerm Guard(NonlinearTerm term, (double Least, double Greatest)[] initialRanges)
    {
        List<NamedCoefficient> parts = [.. term.Parts];
        foreach (NamedCoefficient owner in term.Parts)
        {
            foreach ((Variable variable, double pole) in PolesOf(owner.Coefficient.AsFormula().InField(term.Field)))
            {
                (double least, double greatest) = initialRanges[variable.Field];
                if (pole < least || pole > greatest)
                {
                    Formula distance = pole < least ? variable - pole : pole - variable;
                    var rule = new DataRule(owner.Rule.Name, IsSigned: false, "The distance from a pole of ");
                    parts.Add(new NamedCoefficient(Coefficient.FromFormula(distance), rule));
                }
            }
        }

        return term with
        {
            Parts = [.. parts],
        };
    }

    // A zero of the numerator takes a pole away, and one at u = 0 is nearly always taken away so.
    private static IEnumerable<(Variable Variable, double Pole)> PolesOf(Formula formula)
    {
        IEnumerable<Call> quotients = formula.Parts.OfType<Call>().Where(call => call.Operation == Operations.Divide);
        foreach (Call quotient in quotients.Distinct())
        {
            if (
                quotient.Arguments[1].AsStraightLine() is ({ IsGradient: false } variable, not 0 and var zero)
                && !VanishesAt(quotient.Arguments[0], variable, zero)
            )
            {
                yield return (variable, zero);
            }
        }
    }

    private static bool VanishesAt(Formula numerator, Variable variable, double value) =>
        numerator.Parts.Any(part =>
            !part.Data.Any() && part.Variables.SequenceEqual([variable]) && part.ValueAt(default, 0, _ => value) == 0
        );
}
