namespace AdaptiveTimeStepping;

/// <summary>Fills in the scheme and the controller that the options leave open.</summary>
internal static class DefaultMethod
{
    public static (Scheme Scheme, StepController Controller) For(SolverOptions options)
    {
        Scheme scheme = options.Scheme ?? options.Controller?.UsualScheme ?? new Bdf();
        StepController controller = options.Controller ?? UsualController(scheme);
        return (controller.Pair(scheme), controller);
    }

    private static StepController UsualController(Scheme scheme) =>
        LaguerreController.CanDrive(scheme) ? new LaguerreController()
        : scheme.HasErrorEstimate ? new BdfController() : new StepDoublingController();
}
