namespace AdaptiveTimeStepping;

/// <summary>The means of M and A over a period, or of the Jacobians along a cycle.</summary>
internal static class MeanProblem
{
    private const int Pieces = 16;

    // Up to so many breakpoints cut the pieces further, so that a short pulse in A counts.
    private const int MostBreakpoints = 64;

    /// <param name="run">A run over one period.</param>
    /// <param name="stateAt">The state near a share of the period.</param>
    /// <returns>The means, and whether anything may grow at some time of the period.</returns>
    public static (LinearProblem Mean, bool MayGrow) Of(ProblemRun run, Func<double, double[]> stateAt)
    {
        bool mayGrow = false;
        LinearOperator? mass = null;
        LinearOperator? stiffness = null;
        double[] edges = EdgesOf(run);
        foreach ((double from, double to) in edges.Zip(edges[1..]))
        {
            double middle = (from + to) / 2;
            double time = middle * run.Duration;
            run.Linearize(time, stateAt(middle));
            mayGrow = mayGrow || GrowthProbe.BoundAt(run, time) > 0;
            mass = Plus(mass, to - from, run.Mass(time));
            stiffness = Plus(stiffness, to - from, run.Stiffness(time));
        }

        var mean = new LinearProblem(stiffness!, new double[run.Size])
        {
            Mass = mass!,
            Fields = run.Problem.Fields,
            InnerProduct = run.Problem.InnerProduct,
        };
        return (mean, mayGrow);
    }

    /// <summary>As shares of the period.</summary>
    private static double[] EdgesOf(ProblemRun run)
    {
        if (!run.IsNonlinear && run.Problem.HasConstantMatrices)
        {
            return [0, 1];
        }

        double[] corners =
        [
            .. run
                .Problem.AllBreakpoints.Select(time => (time - run.Origin) / run.Duration)
                .Where(share => share is > 0 and < 1),
        ];
        IEnumerable<double> even = Enumerable.Range(0, Pieces + 1).Select(piece => (double)piece / Pieces);
        return [.. even.Union(corners.Length <= MostBreakpoints ? corners : []).Order()];
    }

    private static LinearOperator Plus(LinearOperator? sum, double weight, LinearOperator term) =>
        sum is null ? new ChangingSum().Of([weight], [term]) : new ChangingSum().Of([1, weight], [sum, term]);
}
