namespace AdaptiveTimeStepping;

/// <summary>
/// Decides, from the runs of one problem so far, whether the default method runs it again and how. It does so if it may
/// have missed pulses, if early errors have outgrown the tolerance, or if its parameters were moved too far for their
/// sensitivities.
/// </summary>
/// <param name="budgetShare">That of the first run, which is below 1 if it continues a stricter one.</param>
/// <param name="pulseWidth">That of the first run, which is finite if it continues one that knew of pulses.</param>
internal sealed class RerunPolicy(double budgetShare, double pulseWidth)
{
    private const int MostReruns = 3;

    // No budget brings down an error within this factor of its rounding.
    private const double LeastErrorOverRounding = 3;

    // A stricter run aims at an error of 1 over this.
    private const double RerunMargin = 4;

    // If a stricter run leaves more than this share of the error, the budget was not what limited the steps. It takes
    // one that is smaller by the factor to do so.
    private const double StalledShare = 0.5;
    private const double CutWhenStalled = 30;

    // Smaller offsets raise the noise of the data, on which a run may crawl.
    private const double MostStepsOverFirst = 10;

    private int _reruns;
    private int _firstSteps;
    private double _bestError;
    private double _bestRounding;
    private double? _newPulseWidth;
    private double _offsetCut;
    private bool _hasStalled;

    /// <summary>The share of the usual <see cref="ErrorBudget"/> that the next run may use.</summary>
    public double BudgetShare { get; private set; } = budgetShare;

    /// <summary>The share of the usual offsets by which the next run moves its parameters.</summary>
    public double OffsetShare { get; private set; } = 1;

    /// <summary>The most steps that the next run may attempt.</summary>
    public int StepLimit { get; private set; } = int.MaxValue;

    /// <summary>The width of the pulses that the next run looks for from its start.</summary>
    public double PulseWidth { get; private set; } = pulseWidth;

    /// <summary>Whether the run last planned only seeks accuracy, so that the best result stands if it fails.</summary>
    public bool IsOptional { get; private set; }

    private bool CanReduceError =>
        _bestError < ErrorBudget.HopelessError && _bestError > LeastErrorOverRounding * _bestRounding;

    /// <summary>Learns of a finished run, and returns whether its result is the best so far.</summary>
    public bool Record(WorkCounters work)
    {
        double error = (work.GlobalError ?? 0) + work.DifferenceError;
        _firstSteps = _reruns == 0 ? work.AcceptedSteps + work.RejectedSteps : _firstSteps;
        _hasStalled = IsOptional && !(error < StalledShare * _bestError);

        // The estimate knows nothing of missed pulses, so a run that has looked for them wins whatever its estimate.
        bool isBest = !IsOptional || error < _bestError;
        if (isBest)
        {
            _bestError = error;
            _bestRounding = work.RoundingError;
        }

        _newPulseWidth = work.Pulses.NewWidth;
        _offsetCut = isBest ? DifferenceError.OffsetCut(work.DifferenceError) : 1;
        return isBest;
    }

    /// <summary>Sets up the next run, or returns false if there is to be none.</summary>
    public bool PlanRerun()
    {
        if (_reruns == MostReruns)
        {
            return false;
        }

        if (_hasStalled)
        {
            BudgetShare /= CutWhenStalled;
        }

        if (_newPulseWidth is { } width)
        {
            PulseWidth = width;
            IsOptional = false;
        }
        else if (_bestError > 1 && _offsetCut > 1)
        {
            OffsetShare /= _offsetCut;
            StepLimit = (int)Math.Min(MostStepsOverFirst * _firstSteps, int.MaxValue);
            IsOptional = true;
        }
        else if (_bestError > 1 && CanReduceError)
        {
            BudgetShare /= RerunMargin * _bestError;
            IsOptional = true;
        }
        else
        {
            return false;
        }

        _reruns++;
        return true;
    }
}
