namespace AdaptiveTimeStepping;

/// <summary>Estimates the error in space, which the tolerances of a run do not cover.</summary>
public static class GridErrorExtensions
{
    // The error in time must lie well below that of the finest grid.
    private const double UsualTolerance = 1e-8;
    private const double Rounding = 1e-11;
    private const int MostGrids = 10;

    private const string ErrorInTime =
        "The error in time is not known to be within the tolerance, so the estimate cannot be trusted. Leave "
        + "Scheme and Controller unset.";

    /// <summary>
    /// Solves on the equation's grid or mesh and on finer ones, and extrapolates a quantity that is read from the
    /// solution.
    /// </summary>
    /// <param name="equation">The equation.</param>
    /// <param name="start">The start of each run.</param>
    /// <param name="end">Its end.</param>
    /// <param name="quantity">Reads the quantity.</param>
    /// <param name="options">By default, a relative tolerance of 10⁻⁸.</param>
    /// <param name="grids">How many grids to use, from 3 to 10. Each has cells of half the size.</param>
    public static GridError EstimateGridError<TSolution>(
        this ISolvable<TSolution> equation,
        double start,
        double end,
        Func<TSolution, double> quantity,
        SolverOptions? options = null,
        int grids = 3
    )
        where TSolution : Solution
    {
        Require.NotNull(quantity);
        options ??= new SolverOptions { RelativeTolerance = UsualTolerance };
        const string Method = "This EstimateGridError";
        const string Instead =
            ", which belong to one grid. Use the one whose function gets the equation, and make them there";
        options.Refuse(
            Method,
            (nameof(options.Doses) + Instead, options.Doses is [_, ..]),
            (nameof(options.Events) + Instead, options.Events is [_, ..]),
            (nameof(options.Outputs) + Instead, options.Outputs is not null)
        );
        bool holdsInTime = true;
        double[] values = ValuesOf(equation, Solve, grids);
        return Estimate(equation, values, options.RelativeTolerance, holdsInTime ? null : ErrorInTime);

        double Solve(ISolvable<TSolution> refined)
        {
            TSolution solution = refined.Solve(start, end, options);
            holdsInTime &= solution.MeetsTolerance == true;
            return quantity(solution);
        }
    }

    /// <summary>
    /// The same for anything that is computed from the equation, such as a steady value or a fitted parameter.
    /// </summary>
    /// <param name="equation">The equation.</param>
    /// <param name="quantity">
    /// Gets the equation on each of three grids in turn, solves it, and gives the quantity.
    /// </param>
    public static GridError EstimateGridError<TEquation>(this TEquation equation, Func<TEquation, double> quantity)
        where TEquation : class, ISolvable => equation.EstimateGridError(quantity, grids: 3);

    /// <summary>The same on more grids.</summary>
    public static GridError EstimateGridError<TEquation>(
        this TEquation equation,
        Func<TEquation, double> quantity,
        int grids
    )
        where TEquation : class, ISolvable =>
        Estimate(equation, ValuesOf(equation, Require.NotNull(quantity), grids), Rounding, flaw: null);

    private static GridError Estimate(ISolvable equation, double[] values, double noiseShare, string? flaw)
    {
        if (JumpsInCells.First(equation) is { } place)
        {
            flaw =
                $"A coefficient jumps between two nodes, at {place}, so the estimate cannot be trusted. Put a "
                + "node there.";
        }

        return new GridError(values, equation.Order, noiseShare * VectorMath.MaxMagnitude(values), flaw);
    }

    private static double[] ValuesOf<TEquation>(TEquation equation, Func<TEquation, double> quantity, int grids)
        where TEquation : class, ISolvable
    {
        // All the grids are made first, so that one which cannot be is refused before any run.
        List<TEquation> equations = [Require.NotNull(equation)];
        while (equations.Count < Require.InRange(grids, 3, MostGrids))
        {
            equations.Add((TEquation)equations[^1].Refined());
        }

        return [.. equations.Select(refined => Require.Finite(quantity(refined), nameof(quantity)))];
    }
}
