namespace AdaptiveTimeStepping;

/// <summary>
/// Regula falsi with the Illinois rule. A library's root finder would not say on which side of the zero its root lies.
/// </summary>
internal static class ZeroLocation
{
    private const int MostSteps = 100;

    // Every so many steps one is a bisection, which bounds the work on a function that is far from straight.
    private const int BisectionPeriod = 4;

    // A guess keeps a margin from both ends, so a bracket of little more than two margins cannot be narrowed.
    private const double NarrowestInMargins = 2.1;

    // Rounding can make the function exactly zero over a stretch, which a margin that grows by this factor crosses.
    private const double MarginGrowth = 8;

    /// <summary>The first point, to rounding, at which the function has the sign that it has at the end.</summary>
    public static double JustPast(Func<double, double> function, CrossingSearch.Sample start, CrossingSearch.Sample end)
    {
        // With this sign taken out, the function rises from "below" at "low" to "above" at "high".
        int sign = Math.Sign(end.Value);
        double low = start.At;
        double high = end.At;
        double below = sign * start.Value;
        double above = sign * end.Value;
        if (below > 0)
        {
            return low;
        }

        double margin = 2 * VectorMath.Epsilon * high;
        bool? movedHighLast = null;
        for (int step = 1; step <= MostSteps && high - low > NarrowestInMargins * margin; step++)
        {
            margin = Math.Min(below == 0 ? MarginGrowth * margin : margin, (high - low) / 2);
            bool bisects = step % BisectionPeriod == 0;
            double guess = bisects ? (low + high) / 2 : low + ((high - low) * below / (below - above));
            guess = Math.Min(Math.Max(guess, low + margin), high - margin);
            double value = sign * function(guess);
            bool movesHigh = value > 0;

            // The Illinois rule: an end that stays twice in a row counts half.
            double weightOfKeptEnd = movesHigh == movedHighLast ? 0.5 : 1;
            if (movesHigh)
            {
                high = guess;
                above = value;
                below *= weightOfKeptEnd;
            }
            else
            {
                low = guess;
                below = value;
                above *= weightOfKeptEnd;
            }

            movedHighLast = movesHigh;
        }

        return high;
    }
}
