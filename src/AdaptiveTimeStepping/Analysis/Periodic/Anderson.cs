namespace AdaptiveTimeStepping;

/// <summary>
/// Anderson's acceleration of the iteration u ← u + g(u). It takes the combination of the past steps whose g is least,
/// which for a linear g is GMRES.
/// </summary>
/// <param name="weights">What each entry is multiplied by in the least squares.</param>
internal sealed class Anderson(double[] weights)
{
    private const int MostDirections = 30;

    // A change of g that is within this share of being a combination of the earlier ones holds only noise.
    private const double LeastNewShare = 1e-6;

    // Orthonormal changes of the weighted g, each with the change of u + g that goes with it.
    private readonly List<(double[] Change, double[] Move)> _directions = [];
    private (double[] Correction, double[] Step)? _last;

    /// <summary>The step to take from the iterate that the last step has led to, given its g.</summary>
    public double[] Step(double[] correction)
    {
        if (_last is var (lastCorrection, lastStep))
        {
            double[] change = new double[correction.Length];
            double[] move = new double[correction.Length];
            Entrywise.Subtract(correction, lastCorrection, change);
            Entrywise.Add(lastStep, change, move);
            AddDirection(Weighted(change), move);
        }

        double[] step = [.. correction];
        Orthogonalize(Weighted(correction), step);
        _last = (correction, step);
        return step;
    }

    private double[] Weighted(double[] vector) => [.. vector.Zip(weights, (entry, weight) => entry * weight)];

    private void AddDirection(double[] change, double[] move)
    {
        if (_directions.Count == MostDirections)
        {
            _directions.Clear();
        }

        double before = VectorMath.Length(change);
        Orthogonalize(change, move);
        double length = VectorMath.Length(change);
        if (length > LeastNewShare * before)
        {
            _directions.Add(
                (Array.ConvertAll(change, entry => entry / length), Array.ConvertAll(move, entry => entry / length))
            );
        }
    }

    private void Orthogonalize(double[] weighted, double[] move)
    {
        foreach ((double[] change, double[] own) in _directions)
        {
            double share = VectorMath.LocalDot(change, weighted);
            VectorMath.AddScaled(-share, change, weighted);
            VectorMath.AddScaled(-share, own, move);
        }
    }
}
