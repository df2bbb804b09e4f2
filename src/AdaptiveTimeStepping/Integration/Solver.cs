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

    /// <summary>Runs a stepper to its end. The default method runs again if it may have missed pulses, or if earlier errors outgrew the tolerance.</summary>
    internal static Solution RunToEnd(Func<SolverOptions, Stepper> create, SolverOptions? options)
    {
        const int MostRepeats = 3;
        options ??= new SolverOptions();
        Solution best = Run(create(options));
        for (
            int repeat = 0;
            repeat < MostRepeats
                && options is { HasSideEffects: false, Scheme: null, Controller: null }
                && best.Trajectory.History.Work.Pulses.NewWidth is { } width;
            repeat++
        )
        {
            options = options with { PulseWidth = width };
            best = Run(create(options));
        }

        for (
            int repeat = 0;
            repeat < MostRepeats
                && !options.HasSideEffects
                && best.Trajectory.History.Work.GlobalError is > 1 and < 1e6 and var error
                && error > 3 * best.Trajectory.History.Work.RoundingError;
            repeat++
        )
        {
            options = options with { Strictness = options.Strictness / (4 * error) };
            try
            {
                Solution again = Run(create(options));

                // If the budget was not what limited the steps, it takes a much smaller one to do so.
                options =
                    again.GlobalErrorEstimate < error / 2
                        ? options
                        : options with
                        {
                            Strictness = options.Strictness / 30,
                        };
                best = again.GlobalErrorEstimate < error ? again : best;
            }
            catch (SolverException)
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
