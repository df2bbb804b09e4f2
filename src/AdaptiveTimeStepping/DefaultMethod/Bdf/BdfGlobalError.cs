namespace AdaptiveTimeStepping;

/// <summary>
/// The size of BDF's global error. Each truncation error is known only roughly. Where growth has amplified them, their
/// sum can be far smaller than its own uncertainty, so a share of the sum in which none cancel is added.
/// </summary>
internal sealed class BdfGlobalError(ProblemRun problem, BdfRun bdf, int maxOrder, GrowthWatch growth) : IGlobalError
{
    private const double TruncationUncertainty = 0.3;

    private readonly BdfErrorEquation _signed = new(problem, bdf, maxOrder);
    private BdfErrorEquation? _aligned;

    public double[] Newest => _signed.Newest;

    public void Inherit(double[] error) => error.CopyTo(_signed.Newest, 0);

    public void Restart()
    {
        _signed.Restart();
        _aligned?.Restart();
    }

    public double WatchForGrowth(double time)
    {
        growth.Search(time);
        if (growth.Rate > 0)
        {
            _aligned ??= _signed.Aligned();
        }

        return growth.LongestStep;
    }

    public double Advance(in TimeStep step)
    {
        _signed.Advance(step);
        _aligned?.Advance(step);
        return problem.Norm.Of(_signed.Newest) + Uncertainty();
    }

    public double At(double fraction, Span<double> scratch)
    {
        _signed.Interpolate(fraction, scratch);
        return problem.Norm.Of(scratch) + Uncertainty();
    }

    private double Uncertainty() => _aligned is null ? 0 : TruncationUncertainty * problem.Norm.Of(_aligned.Newest);
}
