namespace AdaptiveTimeStepping;

/// <summary>Sites that are the weighted means of some others. Those may also be left out.</summary>
internal sealed class GatheredSites : FunctionSites
{
    private readonly GridSites _all;
    private readonly int[] _places;

    /// <param name="all">The others.</param>
    /// <param name="places">The site to which each of those belongs; negative for none.</param>
    public GatheredSites(GridSites all, int[] places)
        : base(all.Dimensions)
    {
        (_all, _places) = (all, places);
        Weights = new double[places.Max() + 1];
        new LumpedQuadrature(all, all.Weights, places).AddLoad(new Samples(1), Weights);
    }

    public override int Count => Weights.Length;

    public double[] Weights { get; }

    public override void Sample(Func<Point, double, double> data, double t, Span<double> result)
    {
        using var samples = new Borrowed(_all.Count);
        _all.Sample(data, t, samples.Span);
        Gather(samples.Span, result);
    }

    /// <summary>Writes the means of values that are given at the other sites.</summary>
    public void Gather(ReadOnlySpan<double> values, Span<double> result)
    {
        result.Clear();
        for (int site = 0; site < values.Length; site++)
        {
            if (_places[site] is >= 0 and int place)
            {
                result[place] += values[site] * (_all.Weights[site] / Weights[place]);
            }
        }
    }

    public override Point PointOf(int index) => _all.PointOf(Array.IndexOf(_places, index));
}
