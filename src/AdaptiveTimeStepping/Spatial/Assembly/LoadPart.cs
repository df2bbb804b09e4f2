namespace AdaptiveTimeStepping;

/// <summary>What a source, or the ambient value of an exchange, adds to f.</summary>
internal sealed class LoadPart(FormIntegral integral, IQuadrature quadrature)
{
    public Region Region => integral.Region;

    private SampledCoefficient Sampled => field ??= new SampledCoefficient(integral.Load, quadrature.Sites);

    /// <summary>See <see cref="RightHandSide.AsBoundaryValues"/>.</summary>
    private bool IsBoundaryValue => integral.Ambient is not null && integral.Region.Part is not null;

    /// <summary>Adds a vector for each function of time in the data, and a general part for the remainder.</summary>
    public void AddTo(SourceBuilder target)
    {
        if (quadrature is LumpedQuadrature { Sites: PointSites point, Rows: { } rows } lumped)
        {
            target.Add(AtPoint(point, rows, lumped.Weights.ToArray()));
            return;
        }

        NamedCoefficient load = integral.Load;
        var sampled = new SampledCoefficient(load, quadrature.Sites);
        for (int j = 0; j < sampled.Terms.Length; j++)
        {
            double[] vector = target.VectorFor(sampled.Terms[j].Time, null, sampled.Weight(j), IsBoundaryValue);
            quadrature.AddLoad(sampled.InSpace(j), vector);
        }

        if (!sampled.IsSeparable)
        {
            NamedCoefficient remainder = load with { Coefficient = load.Coefficient.WithoutTerms() };
            var general = new SampledCoefficient(remainder, quadrature.Sites);
            target.AddGeneral((t, result) => Add(general, t, result), IsBoundaryValue);
        }
    }

    /// <summary>Adds its entries at one time.</summary>
    public void AddAt(double t, Span<double> result) => Add(Sampled, t, result);

    private void Add(SampledCoefficient data, double t, Span<double> result)
    {
        using var scratch = new Borrowed(data.ScratchSize);
        quadrature.AddLoad(data.At(t, scratch.Span), result);
    }

    private SourceTerm AtPoint(PointSites point, int[] rows, double[] weights)
    {
        NamedCoefficient value = integral.Ambient ?? integral.Data;
        NamedCoefficient? rate = integral.Ambient is null ? null : integral.Data;
        var load = new PointLoad(point, rows, weights, value) { IsBoundaryValue = IsBoundaryValue };
        return load.Times(t => rate is null ? 1 : point.Read(rate, t), isConstant: rate?.IsConstant ?? true);
    }
}
