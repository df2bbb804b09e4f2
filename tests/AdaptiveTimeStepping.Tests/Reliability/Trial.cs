#nullable disable

namespace AdaptiveTimeStepping.Tests;

/// <summary>How the default method fared on one problem. Errors are in the weighted norm of the tolerances.</summary>
internal sealed record Trial(
    int Seed,
    string Scheme,
    double Tolerance,
    double Error,
    double Estimate,
    bool SaysMet,
    bool IsAboveRounding
)
{
    /// <summary>Measures a solution against exact states. One whose time is NaN only counts toward the scale.</summary>
    public static Trial Judge(
        int seed,
        Solution solution,
        SolverOptions options,
        int[] fields,
        (double Time, double[] State)[] exact
    )
    {
        double[] absolutes = AbsoluteTolerances(options, exact.Select(sample => sample.State), fields);
        double error = exact
            .Where(sample => options.OutputTimes?.Contains(sample.Time) ?? !double.IsNaN(sample.Time))
            .Max(sample => Distance(solution.StateAt(sample.Time), sample.State));
        return new Trial(
            seed,
            solution.Statistics.Scheme,
            options.RelativeTolerance,
            error,
            solution.GlobalErrorEstimate.Value,
            solution.MeetsTolerance.Value,
            IsAboveRounding: error * options.RelativeTolerance > 1e-10
        );

        double Distance(double[] state, double[] truth)
        {
            double Share(int i) =>
                Math.Abs(state[i] - truth[i])
                / (absolutes[fields[i]] + (options.RelativeTolerance * Math.Abs(truth[i])));

            IEnumerable<int> unknowns = Enumerable.Range(0, state.Length);
            return options.ToleranceNorm == ToleranceNorm.Maximum
                ? unknowns.Max(Share)
                : Math.Sqrt(unknowns.GroupBy(i => fields[i]).Average(field => field.Average(i => Share(i) * Share(i))));
        }
    }

    /// <summary>For each field: the one given, or else the manual's default at its loosest.</summary>
    private static double[] AbsoluteTolerances(SolverOptions options, IEnumerable<double[]> exact, int[] fields)
    {
        double[] largest = new double[fields.Max() + 1];
        foreach (double[] state in exact)
        {
            for (int i = 0; i < state.Length; i++)
            {
                largest[fields[i]] = Math.Max(largest[fields[i]], Math.Abs(state[i]));
            }
        }

        return
        [
            .. largest.Select(size => options.AbsoluteTolerance ?? (0.01 * options.RelativeTolerance * size) + 1e-290),
        ];
    }
}
