namespace AdaptiveTimeStepping;

/// <summary>
/// How one pass of Bornemann's method shares out the tolerance, and how large its errors have become.
/// </summary>
/// <param name="problem">The tolerance and the span.</param>
/// <param name="spaceScale">The factor by which earlier passes have tightened the accuracy of the meshes.</param>
/// <param name="timeScale">The same for the steps.</param>
internal sealed class MultilevelBudget(AdaptiveProblem problem, double spaceScale, double timeScale)
{
    // 1 − ϱ of (1.12), for the coarser level. The finer level, which is kept, has about a quarter of that error.
    private const double SpaceShare = 0.75;
    private const double TimeShare = 1 - SpaceShare;

    // The global errors in space and in time may each reach this share of the tolerance.
    private const double GlobalShare = 0.5;

    // A step may use one of so many parts of what is left for time. It may always use its share of the span, and no
    // less than the least share.
    private const double Parts = 3;
    private const double LeastStepShare = 1e-3;

    // Keeps the discount for growth above the underflow of its square.
    private const double MostLogGrowth = 300;

    // An error that growth will amplify must be that much smaller now.
    private double _discount = 1;

    /// <summary>The rate of the fastest growing mode; 0 if there is none.</summary>
    public double GrowthRate { get; set; }

    /// <summary>The error that the coarser level of a mesh may have.</summary>
    public double MeshAccuracy => SpaceShare * spaceScale * _discount * problem.Tolerance;

    /// <summary>An estimate εⱼ below this limits no step, so the mesh need not resolve it.</summary>
    public double LeastTimeError => TimeBudget / Parts;

    /// <summary>The error that may show within a step, and is gone at its end.</summary>
    public double PassingAllowance => TimeShare * problem.Tolerance;

    /// <summary>The largest estimate of the global error in space, over what it may be.</summary>
    public double SpaceExcess { get; private set; }

    /// <summary>The largest estimate of the global error in time, over what it may be.</summary>
    public double TimeExcess { get; private set; }

    public double Excess => Math.Max(SpaceExcess, TimeExcess);

    /// <summary>The largest estimate of the whole error, over the tolerance.</summary>
    public double GlobalError { get; private set; }

    private double TimeBudget => TimeShare * timeScale * _discount * problem.Tolerance;

    /// <summary>Scales the allowances to the growth that is still to come in the time remaining.</summary>
    public void DiscountGrowth(double remaining) =>
        _discount = Math.Exp(-Math.Min(GrowthRate * remaining, MostLogGrowth));

    /// <summary>The error that a step may hand on, given the global error in time so far.</summary>
    public double LastingAllowance(double stepSize, double timeError)
    {
        double left = TimeBudget - (timeScale * timeError);
        double shareOfSpan = Math.Max(stepSize / problem.Span, LeastStepShare);
        return Math.Max(left / Parts, TimeBudget * shareOfSpan);
    }

    /// <summary>Records the estimates of the global error after a step.</summary>
    public void Report(double spaceError, double timeError)
    {
        SpaceExcess = Math.Max(SpaceExcess, spaceError / (GlobalShare * problem.Tolerance));
        TimeExcess = Math.Max(TimeExcess, timeError / (GlobalShare * problem.Tolerance));
        GlobalError = Math.Max(GlobalError, (spaceError + timeError) / problem.Tolerance);
    }
}
