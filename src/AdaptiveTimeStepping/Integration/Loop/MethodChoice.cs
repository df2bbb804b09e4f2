namespace AdaptiveTimeStepping;

/// <summary>Fills in the scheme and the controller that the options leave open.</summary>
internal static class MethodChoice
{
    public static (Scheme Scheme, StepController Controller) For(SolverOptions options, Timeline timeline)
    {
        if (options.UsesDefaultMethod)
        {
            // Events are located between the outputs, so they need the solution to be accurate everywhere.
            bool countsAllTimes = options.Events is { Count: > 0 } || options.StopAtSteadyState;
            var automatic = new AutomaticScheme(
                timeline.End,
                countsAllTimes ? null : timeline.Outputs,
                options.BudgetShare,
                timeline.CountInnerBreakpoints()
            );
            return (automatic, new GlobalErrorController(automatic));
        }

        Scheme scheme = options.Scheme ?? options.Controller!.UsualScheme;
        StepController controller = options.Controller ?? UsualController(scheme);
        return (controller.Pair(scheme), controller);
    }

    private static StepController UsualController(Scheme scheme)
    {
        if (LaguerreController.CanDrive(scheme))
        {
            return new LaguerreController();
        }

        return scheme.HasErrorEstimate ? new BdfController() : new StepDoublingController();
    }
}
