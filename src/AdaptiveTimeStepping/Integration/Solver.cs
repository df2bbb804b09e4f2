namespace AdaptiveTimeStepping;

/// <summary>The one-call way to integrate a <see cref="LinearProblem"/>.</summary>
public static class Solver
{
    /// <summary>Integrates from <paramref name="start"/> to <paramref name="end"/>.</summary>
    /// <exception cref="ArgumentException">The input is invalid. Nothing was computed.</exception>
    /// <exception cref="SolverException">The run failed on the way.</exception>
    /// <exception cref="SolverCanceledException">The run was cancelled.</exception>
    public static Solution Solve(this LinearProblem problem, double start, double end, SolverOptions? options = null) =>
        RunToEnd(settings => new Stepper(problem, start, end, settings), options);

    /// <summary>Runs a stepper to its end, and then further ones if <see cref="RerunPolicy"/> asks.</summary>
    internal static Solution RunToEnd(Func<SolverOptions, Stepper> create, SolverOptions? options)
    {
        options ??= new SolverOptions();
        Solution best = Run(create(options));
        if (!options.UsesDefaultMethod || options.HasSideEffects)
        {
            return best;
        }

        var reruns = new RerunPolicy(options.BudgetShare, options.PulseWidth);
        reruns.Record(best.Trajectory.History.Work);
        while (reruns.PlanRerun())
        {
            SolverOptions changed = options with
            {
                BudgetShare = reruns.BudgetShare,
                PulseWidth = reruns.PulseWidth,
                OffsetShare = reruns.OffsetShare,
                StepLimit = Math.Min(options.StepLimit, reruns.StepLimit),
            };
            try
            {
                Solution again = Run(create(changed));
                bool isBest = reruns.Record(again.Trajectory.History.Work);
                best = isBest ? again : best;
            }
            catch (SolverException) when (reruns.IsOptional)
            {
                // The finished run is worth more than a stricter one that failed, and it says what it reached.
                break;
            }
        }

        return best;
    }

    private static Solution Run(Stepper stepper)
    {
        using (stepper)
        {
            while (stepper.Step()) { }

            return stepper.Solution;
        }
    }
}
