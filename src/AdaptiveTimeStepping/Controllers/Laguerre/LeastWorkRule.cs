namespace AdaptiveTimeStepping;

/// <summary>Bornemann's choice of step (1.9) and order (1.10).</summary>
internal static class LeastWorkRule
{
    /// <summary>
    /// The most that a step grows at once. In a stationary phase every order reaches it, so the cheapest wins.
    /// </summary>
    public const double MostFactor = 10;

    // The deepest cut, which is also what an error of NaN gets.
    private const double LeastFactor = 0.01;

    /// <summary>The order j with the least work per unit step, and its step over the last.</summary>
    /// <param name="errors">ε₁, ε₂, … of the last step.</param>
    /// <param name="target">The error to aim for.</param>
    public static (int Order, double Factor) Choose(ReadOnlySpan<double> errors, double target)
    {
        int bestOrder = 1;
        double bestFactor = LeastFactor;
        for (int j = 1; j <= errors.Length; j++)
        {
            double factor = Math.Min(Math.Pow(target / errors[j - 1], 1.0 / (j + 1)), MostFactor);
            if (Work(j + 1) / factor < Work(bestOrder + 1) / bestFactor)
            {
                bestOrder = j;
                bestFactor = factor;
            }
        }

        return (bestOrder, bestFactor);
    }

    /// <summary>Aⱼ: the solves for u¹ … uʲ, and one more for the factorisation.</summary>
    private static double Work(int order) => LaguerreSeries.Stages(order) + 1;
}
