namespace AdaptiveTimeStepping;

/// <summary>Fills in the scheme and the controller that the options leave open.</summary>
internal static class MethodChoice
{
    public static (Scheme Scheme, StepController Controller) For(SolverOptions options, Timeline timeline)
    {
        if (options is { Scheme: null, Controller: null })
        {
            // Events are located between the outputs, so they need the solution to be accurate everywhere. With no outputs, the ends of the steps count.
            double[]? outputs = options.Events is { Count: > 0 } || options.StopAtSteadyState ? null : timeline.Outputs;
            return (
                new AutomaticScheme(problem => new ErrorBudget(problem, timeline.End, outputs, options.Strictness)),
                new GlobalErrorController()
            );
        }

        Scheme scheme = options.Scheme ?? options.Controller!.UsualScheme;
        StepController controller = options.Controller ?? UsualController(scheme);
        return (controller.Pair(scheme), controller);
    }

    private static StepController UsualController(Scheme scheme) =>
        LaguerreController.CanDrive(scheme) ? new LaguerreController()
        : scheme.HasErrorEstimate ? new BdfController()
        : new StepDoublingController();
}
