namespace AdaptiveTimeStepping;

/// <summary>
/// The difference of two values of M(t) or A(t), in one run. Terms that are the same in both cost nothing.
/// </summary>
internal sealed class OperatorChange
{
    private readonly Pair[] _pairs = [];
    private readonly (Func<double, LinearOperator> Low, Func<double, LinearOperator> High)? _wholes;
    private readonly double[] _product;

    public OperatorChange(TimeOperator low, TimeOperator high, double[] scratch)
    {
        _product = scratch;
        bool hasTerms = low.Dependence != TimeDependence.General && high.Dependence != TimeDependence.General;
        if (hasTerms && low.Terms.Length == high.Terms.Length)
        {
            _pairs =
            [
                .. low
                    .Terms.Zip(high.Terms, PairOf)
                    .Where(pair =>
                        pair.Difference is not null || pair.Low.Weight is not null || pair.High.Weight is not null
                    ),
            ];
        }
        else
        {
            _wholes = (low.CreateAssembler(), high.CreateAssembler());
        }
    }

    /// <summary>Whether the two are known to be the same at all times.</summary>
    public bool IsZero => _pairs is [] && _wholes is null;

    /// <summary>Adds <paramref name="factor"/> times its product with a vector.</summary>
    public void Add(double time, double factor, ReadOnlySpan<double> vector, Span<double> result)
    {
        if (_wholes is var (low, high))
        {
            AddProduct(factor, high(time), vector, result);
            AddProduct(-factor, low(time), vector, result);
        }

        // w₊ A₊ − w₋ A₋ = w₊ (A₊ − A₋) + (w₊ − w₋) A₋, of which mostly one part is zero.
        foreach (Pair pair in _pairs)
        {
            double weight = pair.High.WeightAt(time);
            AddProduct(factor * weight, pair.Difference, vector, result);
            AddProduct(factor * (weight - pair.Low.WeightAt(time)), pair.Low.Matrix, vector, result);
        }
    }

    private static Pair PairOf(OperatorTerm low, OperatorTerm high) =>
        new(
            low,
            high,
            low.Matrix.HasSameEntries(high.Matrix) ? null : new ChangingSum().Of([1, -1], [high.Matrix, low.Matrix])
        );

    private void AddProduct(double weight, LinearOperator? matrix, ReadOnlySpan<double> vector, Span<double> result)
    {
        if (weight != 0 && matrix is not null)
        {
            matrix.Apply(vector, _product);
            VectorMath.AddScaled(weight, _product, result);
        }
    }

    private sealed record Pair(OperatorTerm Low, OperatorTerm High, LinearOperator? Difference);
}
