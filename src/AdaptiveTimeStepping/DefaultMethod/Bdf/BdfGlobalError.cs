namespace AdaptiveTimeStepping;

/// <summary>
/// The size of BDF's global error. Each truncation error is known only roughly. Where growth has amplified them, their
/// sum can be far smaller than its own uncertainty, so a share of the sum in which none cancel is added.
/// </summary>
internal sealed class BdfGlobalError(ProblemRun problem, BdfRun bdf, int maxOrder, GrowthWatch growth)
{
    private const double TruncationUncertainty = 0.3;

    private readonly BdfErrorEquation _signed = new(problem, bdf, maxOrder);
    private BdfErrorEquation? _aligned;

    /// <summary>Starts from the error that another route has left.</summary>
    public void Inherit(double[] error) => error.CopyTo(_signed.Newest, 0);

    /// <inheritdoc cref="BdfErrorEquation.Restart"/>
    public void Restart()
    {
        _signed.Restart();
        _aligned?.Restart();
    }

    /// <summary>Looks for growth at a time between two steps, if that is due.</summary>
    public void WatchForGrowth(double time)
    {
        growth.Search(time);
        if (growth.Rate > 0)
        {
            _aligned ??= _signed.Aligned();
        }
    }

    /// <summary>Advances over the step just accepted, and returns the norm at its end.</summary>
    public double Advance(in TimeStep step)
    {
        _signed.Advance(step);
        _aligned?.Advance(step);
        return problem.Norm.Of(_signed.Newest) + Uncertainty();
    }

    /// <summary>The norm at a fraction of that step, as the norm is now weighed.</summary>
    public double At(double fraction, Span<double> scratch)
    {
        _signed.Interpolate(fraction, scratch);
        return problem.Norm.Of(scratch) + Uncertainty();
    }

    private double Uncertainty() => _aligned is null ? 0 : TruncationUncertainty * problem.Norm.Of(_aligned.Newest);
}
