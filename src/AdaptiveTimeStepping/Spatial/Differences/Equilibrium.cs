namespace AdaptiveTimeStepping;

/// <summary>
/// The value x on the second side of a contact at which x + law(x) is a given total. Its slope by the total lies
/// between 0 and 1 for any law that rises, so Newton's method stands a law with an infinite slope, as a root has at
/// zero.
/// </summary>
/// <param name="law">
/// The law, in which the variable of field 0 is x, and that of field i the i-th further argument.
/// </param>
internal sealed class Equilibrium(Formula law) : Operation
{
    private static readonly Variable Unknown = new(0);

    /// <summary>The formula for x.</summary>
    /// <param name="law">The first value, as a function of the second and of anything else.</param>
    /// <param name="second">The variable that stands for the second value.</param>
    /// <param name="total">The sum of the two.</param>
    public static Formula Of(Formula law, Variable second, Formula total)
    {
        Formula[] leaves = [second, .. law.Parts.Where(part => part is Datum or Variable && part != second).Distinct()];
        Formula byPlace = law.Map(leaf => leaf is Number ? leaf : new Variable(Array.IndexOf(leaves, leaf)));
        return new Equilibrium(byPlace).Of([total, .. leaves[1..]]);
    }

    /// <summary>Bisects the bits of a double, which finds a root of any magnitude in 64 steps.</summary>
    public override double Apply(ReadOnlySpan<double> arguments)
    {
        double total = arguments[0];
        double[] values = [.. arguments];
        Func<Variable, double> read = variable => values[variable.Field];

        // The law rises, so the root is no further from any point than the total is from the sum there.
        double anchor = double.IsFinite(SumAt(0)) ? 0 : 1;
        double other = anchor + (total - SumAt(anchor));
        if (!double.IsFinite(other))
        {
            return double.NaN;
        }

        (long low, long high) = (RankOf(Math.Min(anchor, other)), RankOf(Math.Max(anchor, other)));
        while (low + 1 < high)
        {
            long middle = (long)(((Int128)low + high) / 2);
            double sum = SumAt(OfRank(middle));

            // A law that is not defined below zero goes straight down from there.
            bool isBelow = double.IsNaN(sum) ? middle <= 0 : sum < total;
            (low, high) = isBelow ? (middle, high) : (low, middle);
        }

        return OfRank(high);

        double SumAt(double x)
        {
            values[0] = x;
            return x + law.ValueAt(default, 0, read);
        }
    }

    // The rule for an implicit function.
    public override Formula Partial(Call call, int argument)
    {
        Formula byArgument = argument == 0 ? 1 : -AtRoot(law.Derivative(new Variable(argument)));
        return byArgument / (1 + AtRoot(law.Derivative(Unknown)));

        Formula AtRoot(Formula formula) =>
            formula.Map(leaf =>
                leaf switch
                {
                    Variable { Field: 0 } => call,
                    Variable other => call.Arguments[other.Field],
                    _ => leaf,
                }
            );
    }

    private static long RankOf(double x) => Math.Sign(x) * BitConverter.DoubleToInt64Bits(Math.Abs(x));

    private static double OfRank(long rank) => Math.Sign(rank) * BitConverter.Int64BitsToDouble(Math.Abs(rank));
}
