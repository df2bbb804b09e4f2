using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>A coefficient whose functions of space have been sampled, and whose values are checked whenever they change.</summary>
internal sealed class SampledCoefficient
{
    private readonly Coefficient _coefficient;
    private readonly ISampler _sites;
    private readonly DataRule _rule;
    private readonly Shape[] _shapes;

    public SampledCoefficient(Coefficient coefficient, ISampler sites, DataRule rule)
    {
        (_coefficient, _sites, _rule) = (coefficient.Within(sites.Dimensions, rule.Name), sites, rule);

        // One term of a sum that changes with time may be negative while the sum is not.
        DataRule termRule = coefficient.Dependence == TimeDependence.Constant ? rule : rule with { IsSigned = true };
        _shapes = Array.ConvertAll(coefficient.Terms, term => Sample(term, termRule));
    }

    public CoefficientTerm[] Terms => _coefficient.Terms;

    /// <summary>The checked function of time of a term; null if it has none.</summary>
    public Func<double, double>? Weight(int term)
    {
        bool guardsSign = !_rule.IsSigned && term == Array.FindIndex(Terms, other => other.Time is not null);
        return Terms[term].Time is null ? null
            : guardsSign ? t => CheckSign(t, term)
            : t => WeightAt(term, t);
    }

    /// <summary>Writes a term's function of space.</summary>
    public void CopyShape(int term, Span<double> result)
    {
        if (_shapes[term].Values is { } values)
        {
            values.CopyTo(result);
        }
        else
        {
            result.Fill(Terms[term].Scale);
        }
    }

    /// <summary>Adds a term's function of space, times the volumes.</summary>
    public void AddShape(int term, ReadOnlySpan<double> volumes, Span<double> result)
    {
        if (_shapes[term].Values is { } values)
        {
            TensorPrimitives.MultiplyAdd(values, volumes, result, result);
        }
        else
        {
            VectorMath.AddScaled(Terms[term].Scale, volumes, result);
        }
    }

    /// <summary>Writes the whole coefficient at a time.</summary>
    public void Evaluate(double t, Span<double> result)
    {
        if (_coefficient.Remainder is not null)
        {
            _sites.SampleRemainder(_coefficient, t, result);
        }
        else
        {
            result.Clear();
        }

        for (int j = 0; j < Terms.Length; j++)
        {
            if (_shapes[j].Values is { } values)
            {
                VectorMath.AddScaled(WeightAt(j, t), values, result);
            }
            else
            {
                TensorPrimitives.Add(result, WeightAt(j, t) * Terms[j].Scale, result);
            }
        }

        _rule.Check(result, _sites, t);
    }

    private double WeightAt(int term, double t)
    {
        double weight = Terms[term].TimeAt(t);
        return double.IsFinite(weight) ? weight : throw _rule.Failure(weight, null, t);
    }

    // A lower bound from the range of each term nearly always spares the pass over the sites.
    private double CheckSign(double t, int term)
    {
        Span<double> weights = stackalloc double[Terms.Length];
        double bound = 0;
        for (int j = 0; j < weights.Length; j++)
        {
            weights[j] = WeightAt(j, t);
            bound += Math.Min(weights[j] * _shapes[j].Least, weights[j] * _shapes[j].Most);
        }

        for (int i = 0; bound < 0 && i < _sites.Count; i++)
        {
            double sum = 0,
                size = 0;
            for (int j = 0; j < weights.Length; j++)
            {
                double part = weights[j] * (_shapes[j].Values?[i] ?? Terms[j].Scale);
                (sum, size) = (sum + part, size + Math.Abs(part));
            }

            if (sum < -4 * VectorMath.Epsilon * size)
            {
                throw _rule.FailureAt(sum, _sites.Place(i), t);
            }
        }

        return weights[term];
    }

    private Shape Sample(CoefficientTerm term, DataRule rule)
    {
        if (term.IsUniform)
        {
            return new Shape(null, rule.Check(term.Scale, null, null), term.Scale);
        }

        double[] values = GC.AllocateUninitializedArray<double>(_sites.Count);
        _sites.SampleTerm(term, values);
        rule.Check(values, _sites, null);
        return new Shape(values, TensorPrimitives.Min<double>(values), TensorPrimitives.Max<double>(values));
    }

    /// <summary>A function of space and its range; no values if it is the same everywhere.</summary>
    private readonly record struct Shape(double[]? Values, double Least, double Most);
}
