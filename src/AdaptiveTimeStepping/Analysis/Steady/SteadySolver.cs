namespace AdaptiveTimeStepping;

/// <summary>Finds the state at which an equation no longer changes.</summary>
public static class SteadySolver
{
    private const int MostReruns = 2;

    /// <summary>
    /// The steady state: by one solve if the equation is linear, and otherwise the one that its initial values lead to.
    /// </summary>
    /// <param name="equation">The equation.</param>
    /// <param name="options">Its tolerances, linear solver, sensitivities, step limit and token are used.</param>
    /// <param name="time">The time at which to hold data that change. Only such data need it.</param>
    /// <exception cref="ArgumentException">The input is invalid.</exception>
    /// <exception cref="SolverException">There is no steady state, or a whole family of them.</exception>
    public static Steady<TSolution> SolveSteady<TSolution>(
        this ISolvable<TSolution> equation,
        SolverOptions? options = null,
        double? time = null
    )
        where TSolution : Solution
    {
        Require.NotNull(equation);
        options ??= new SolverOptions();
        options.Refuse(
            nameof(SolveSteady),
            (nameof(options.Doses), options.Doses is [_, ..]),
            (nameof(options.Events), options.Events is [_, ..]),
            (nameof(options.OnOutput), options.OnOutput is not null)
        );
        Steady<TSolution> steady = Solve();

        // The data may bend too sharply for the usual moves of the parameters.
        for (int rerun = 0; rerun < MostReruns; rerun++)
        {
            double cut = DifferenceError.OffsetCut(steady.Solution.Trajectory.History.Work.DifferenceError);
            if (cut == 1)
            {
                break;
            }

            options = options with { OffsetShare = options.OffsetShare / cut };
            steady = Solve();
        }

        return steady;

        Steady<TSolution> Solve() => Assembler.AsInput(() => new SteadyRun<TSolution>(equation, options, time).Solve());
    }
}
