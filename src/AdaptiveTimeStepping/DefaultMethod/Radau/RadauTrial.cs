namespace AdaptiveTimeStepping;

/// <summary>
/// Decides when Radau collocation gives way to the route in reserve. How many steps a row needs cannot be told
/// beforehand, so they are counted.
/// </summary>
/// <param name="problem">The run.</param>
/// <param name="reserve">The route that would take over.</param>
/// <param name="countsAllTimes">Whether the error counts at all times, and not only at given outputs.</param>
internal sealed class RadauTrial(ProblemRun problem, Route reserve, bool countsAllTimes)
{
    // The cost of this many rows is allowed from the start, so that a first transient does not decide.
    private const int TrialRows = 32;

    // The exponential scheme crosses any row in one step, at the cost of this many of Radau collocation. Dense output
    // adds work on its small system, which is that of one step on this many unknowns.
    private const double ExponentialRowCost = 2;
    private const double DenseRowUnknowns = 400;

    // A row that takes more steps than this is long and smooth, so BDF's restart matters less than its cheaper steps.
    private const double SteppedRowCost = 40;

    // A step that a stop keeps short gains nothing by its order, and costs as much as this many of BDF.
    private const double StoppedStepCost = 8;

    private long _rows;
    private double _cost;

    /// <summary>Whether the route in reserve would have been the cheaper so far.</summary>
    public bool FavoursReserve => _cost > ReserveRowCost * Math.Max(_rows, TrialRows);

    private double ReserveRowCost
    {
        get
        {
            double ofDenseOutput = countsAllTimes ? DenseRowUnknowns / problem.Size : 0;
            return reserve == Route.Exponential ? ExponentialRowCost + ofDenseOutput : SteppedRowCost;
        }
    }

    public void NoteRestart() => _rows++;

    /// <param name="isStopped">Whether an output, the caller or the largest step allowed has kept it short.</param>
    public void NoteAttempt(bool isStopped) => _cost += isStopped && reserve != Route.Exponential ? StoppedStepCost : 1;
}
