namespace AdaptiveTimeStepping;

/// <summary>Drives the default scheme. A projection says how far it reaches within the budget; BDF is driven by its usual rules.</summary>
internal sealed class GlobalErrorController : StepController
{
    public override ControllerRun Start(ProblemRun problem, Scheme scheme, SchemeRun attempts) => new Run(problem, (AutomaticRun)attempts);

    private sealed class Run(ProblemRun problem, AutomaticRun attempts) : ControllerRun
    {
        private ControllerRun? _stepping;

        public override void Restart(ReadOnlySpan<double> state)
        {
            if (attempts.Current is BudgetedBdfRun)
            {
                _stepping ??= new BdfController { IsEager = true }.Start(problem, new Bdf(), attempts.Current);
                _stepping.Restart(state);
            }
        }

        public override StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state)
        {
            if (attempts.Current is ProjectionRun projection)
            {
                if (projection.Reach(time, Math.Min(remaining, problem.LargestStep), state) is > 0 and var size)
                {
                    return new(size, projection.Dimension);
                }

                attempts.HandOver(time, state);
                Restart(state);
            }

            return _stepping!.Propose(time, remaining, state);
        }

        public override bool Judge(in TimeStep step, ReadOnlySpan<double> state, ReadOnlySpan<double> next) => _stepping?.Judge(step, state, next) ?? true;
    }
}
