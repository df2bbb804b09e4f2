namespace AdaptiveTimeStepping;

/// <summary>
/// The factor by which an iteration of Newton's method is expected to shrink the error. It is carried from stage to
/// stage, so that one iteration can be enough, and distrusted more with each stage in which it is not measured.
/// </summary>
internal sealed class ContractionRate
{
    // So a rate is measured again after about ten stages.
    private const double Ageing = 1.2;

    // A Jacobian that is reused drifts, however fast the iteration was while it was new.
    private const double LeastIfReused = 5e-3;
    private const double LeastIfNew = 1e-4;

    private double _rate = 1;
    private double _sizeMeasuredAt = double.PositiveInfinity;
    private double _distrust = 1;

    public void Forget() => _rate = 1;

    public void Age() => _distrust *= Ageing;

    /// <summary>Learns the rate that followed a correction of a size.</summary>
    public void Measure(double rate, double size)
    {
        _rate = rate;
        _sizeMeasuredAt = size;
        _distrust = 1;
    }

    /// <summary>The rate to expect after a correction. In Newton's method it grows with the correction.</summary>
    public double After(double size, bool isJacobianNew)
    {
        double atThisSize = _rate * Math.Max(1, size / _sizeMeasuredAt);
        double least = isJacobianNew ? LeastIfNew : LeastIfReused;
        return _distrust * Math.Max(atThisSize, least);
    }
}
