namespace AdaptiveTimeStepping;

/// <summary>Drives the default scheme, by leaving each decision to the route that its run is on.</summary>
internal sealed class GlobalErrorController(AutomaticScheme automatic) : StepController
{
    public override ControllerRun Start(ProblemRun problem, Scheme scheme, SchemeRun attempts) =>
        new Run(automatic.RunOn(problem));

    private sealed class Run(AutomaticRun run) : ControllerRun
    {
        public override StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state) =>
            run.Propose(time, remaining, state);

        public override bool Judge(in TimeStep step, ReadOnlySpan<double> state, ReadOnlySpan<double> next) =>
            run.Judge(step, state, next);
    }
}
