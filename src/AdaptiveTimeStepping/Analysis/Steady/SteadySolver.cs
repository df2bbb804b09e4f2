namespace AdaptiveTimeStepping;

/// <summary>Finds the state at which an equation no longer changes.</summary>
public static class SteadySolver
{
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
        return Assembler.AsInput(() => new SteadyRun<TSolution>(equation, options, time).Solve());
    }
}
