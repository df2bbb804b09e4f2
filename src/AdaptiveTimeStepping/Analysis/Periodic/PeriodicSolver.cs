using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Finds the cycle that an equation with periodic data settles into.</summary>
public static class PeriodicSolver
{
    // The error of the cycle's first state has the rest.
    private const double BudgetShare = 0.5;

    /// <summary>
    /// The settled cycle, without the run that leads to it. The data and the doses of the one period from
    /// <paramref name="start"/> are
    /// taken to repeat. The initial values are the first guess, and fix the content of a closed body.
    /// </summary>
    /// <param name="equation">The equation.</param>
    /// <param name="period">The length of the cycle.</param>
    /// <param name="options">Outputs and events belong to the settled cycle alone.</param>
    /// <param name="start">The time at which the cycle begins.</param>
    /// <returns>The solution over one period. Its statistics count the work of the search too.</returns>
    /// <exception cref="ArgumentException">The input is invalid.</exception>
    /// <exception cref="SolverException">The solution does not settle, or a run failed.</exception>
    public static TSolution SolvePeriodic<TSolution>(
        this ISolvable<TSolution> equation,
        double period,
        SolverOptions? options = null,
        double start = 0
    )
        where TSolution : Solution
    {
        Require.NotNull(equation);
        double end = Require.Finite(start) + Require.Positive(period);
        options ??= new SolverOptions();
        options.Refuse(
            nameof(SolvePeriodic),
            ("an event that Stops or has a Change", options.Events?.Any(watched => watched.Interrupts) ?? false),
            (nameof(options.StopAtSteadyState), options.StopAtSteadyState),
            (nameof(options.Sensitivities), options.Sensitivities is [_, ..])
        );

        // Output times that lie outside the cycle are refused before the search.
        _ = new Timeline(start, end, [], options);
        PosedEquation posed = equation.Pose(start, end);
        options = options with { Doses = DosesOfCycle(options.Doses ?? [], start, end) };
        var map = new PeriodMap(posed, start, period, options);
        using var search = new CycleSearch(map);
        (double[] state, double error) = Assembler.AsInput(search.Find);

        Solution cycle = posed.StartingFrom(state).Solve(start, end, options with { BudgetShare = BudgetShare });
        WorkCounters work = cycle.Trajectory.History.Work;
        work.Add(map.Work.Totals());
        work.GlobalError += error;
        return (TSolution)cycle;
    }

    /// <summary>
    /// A run ignores a dose at its end. In a cycle that is one at the start, unless there is one already.
    /// </summary>
    private static Dose[] DosesOfCycle(IReadOnlyList<Dose> doses, double start, double end)
    {
        double rounding = Timeline.Rounding(Math.Abs(start) + Math.Abs(end));
        Dose[] within = [.. doses.Where(dose => dose.Time >= start - rounding && dose.Time < end - rounding)];
        if (!Array.Exists(within, dose => dose.Time <= start + rounding))
        {
            within =
            [
                .. doses.Where(dose => Math.Abs(dose.Time - end) <= rounding).Select(dose => dose.At(start)),
                .. within,
            ];
        }

        return within is [] && doses is not []
            ? throw Require.Must(
                nameof(SolverOptions.Doses),
                Invariant($"have one in the cycle, from {start} to {end}")
            )
            : within;
    }
}
