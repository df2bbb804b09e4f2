namespace AdaptiveTimeStepping;

/// <summary>Finds the times at which the coefficients and boundary data of an equation jump.</summary>
internal static class DataJumps
{
    // A function of position and time is watched at so many points, each this far into its part of the domain. The
    // fraction is irrational, so that the points miss the zeros of regular patterns.
    private const int Probes = 16;
    private const double ProbeFraction = 0.6180339887498949;

    public static List<double> Find(Diffusion1D equation, double start, double end) =>
        [.. Signals(equation).SelectMany(signal => JumpScan.Of(signal, start, end))];

    /// <summary>Functions of time that jump when the data do.</summary>
    private static IEnumerable<Func<double, double>> Signals(Diffusion1D equation)
    {
        IReadOnlyList<Coefficient> data = equation.Data;
        IEnumerable<Func<double, double>> weights = data.SelectMany(coefficient => coefficient.Terms)
            .Select(term => term.Time)
            .OfType<Func<double, double>>();
        IEnumerable<Func<double, double>> generalParts = data.Select(coefficient => coefficient.Remainder)
            .OfType<Func<double, double, double>>()
            .Select(function => Probed(function, equation.Grid));
        return weights.Distinct().Concat(generalParts);
    }

    private static Func<double, double> Probed(Func<double, double, double> function, Grid1D grid)
    {
        double left = grid.Points[0];
        double length = grid.Points[^1] - left;
        return time =>
        {
            // Unequal weights, so that a jump which is odd in x does not cancel.
            double sum = 0;
            for (int i = 0; i < Probes; i++)
            {
                sum += Math.Sqrt(1 + i) * function(left + (length * (i + ProbeFraction) / Probes), time);
            }

            return sum;
        };
    }
}
