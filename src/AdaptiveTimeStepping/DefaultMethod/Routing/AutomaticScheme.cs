namespace AdaptiveTimeStepping;

/// <summary>
/// The default: a projection if the problem's declared structure allows one, with BDF in reserve. Its routes choose
/// their own steps, so they are scheme and controller in one. It therefore shares its run with a
/// <see cref="GlobalErrorController"/> and, unlike other schemes, is made anew for each stepper.
/// </summary>
/// <param name="end">The user's time at which the run ends.</param>
/// <param name="outputs">The user's times at which the error counts, or null if it counts at all times.</param>
/// <param name="budgetShare">The share of the usual error budget to use.</param>
/// <param name="breakpoints">The number of breakpoints within the span.</param>
internal sealed class AutomaticScheme(double end, double[]? outputs, double budgetShare, int breakpoints) : Scheme
{
    private AutomaticRun? _run;

    /// <summary>For a projection, the number of vectors stands in for the order.</summary>
    public override int Order => int.MaxValue;

    public override int MinOrder => 0;

    public override bool IsLStable => true;

    public override bool MayMissJumps => false;

    public override SchemeRun Start(ProblemRun problem) => RunOn(problem);

    /// <summary>The run on a problem, which starts when it is first asked for.</summary>
    public AutomaticRun RunOn(ProblemRun problem)
    {
        if (_run is null || _run.Problem != problem)
        {
            _run = new AutomaticRun(problem, new ErrorBudget(problem, end, outputs, budgetShare), breakpoints);
        }

        return _run;
    }
}
