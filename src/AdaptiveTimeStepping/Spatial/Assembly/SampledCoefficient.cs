using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// A coefficient whose functions of space have been sampled, and whose values are checked whenever they change.
/// </summary>
internal sealed class SampledCoefficient
{
    // A sum of terms may be below zero by this share of their sizes, through rounding alone.
    private const double Rounding = 4 * VectorMath.Epsilon;

    private readonly Coefficient _coefficient;
    private readonly ISites _sites;
    private readonly DataRule _rule;
    private readonly Profile[] _profiles;

    public SampledCoefficient(NamedCoefficient data, ISites sites)
    {
        Coefficient coefficient = data.Coefficient.Within(sites.Dimensions, data.Rule.Name);
        _coefficient = sites is PointSites at ? coefficient.At(at.Point) : coefficient;
        _sites = sites;
        _rule = data.Rule;

        // One term of a sum that changes with time may be negative while the sum is not.
        DataRule termRule = IsConstant ? _rule : _rule with { IsSigned = true };
        _profiles = new Profile[Terms.Length];
        for (int j = 0; j < _profiles.Length; j++)
        {
            _profiles[j] = Sample(Terms[j], termRule);
        }
    }

    public CoefficientTerm[] Terms => _coefficient.Terms;

    /// <summary>Whether the terms are all of it.</summary>
    public bool IsSeparable => _coefficient.Remainder is null;

    public bool MayBeNegative => _rule.IsSigned;

    /// <summary>The room that <see cref="At"/> needs.</summary>
    public int ScratchSize => IsConstant ? 0 : _sites.Count;

    private bool IsConstant => _coefficient.Dependence == TimeDependence.Constant;

    private string? CommonPlace => _sites is PointSites ? _sites.Place(0) : null;

    /// <summary>The checked function of time of a term; null if it has none.</summary>
    public Func<double, double>? Weight(int term)
    {
        if (Terms[term].Time is null)
        {
            return null;
        }

        // The first function of time checks the sign of the whole sum.
        bool guardsSign = !MayBeNegative && term == Array.FindIndex(Terms, other => other.Time is not null);
        return guardsSign ? t => CheckSign(t, term) : t => WeightAt(term, t);
    }

    /// <summary>A term's function of space.</summary>
    public Samples InSpace(int term) =>
        _profiles[term].Values is { } values ? new Samples(values) : new Samples(Terms[term].Scale);

    /// <summary>The least that a term can be at any site, at a time. It does not keep the samples.</summary>
    public Func<double, double> LeastOf(int term)
    {
        (CoefficientTerm own, double least, double most) = (Terms[term], _profiles[term].Least, _profiles[term].Most);
        return t => own.TimeAt(t) is var weight && weight < 0 ? weight * most : weight * least;
    }

    /// <summary>The whole coefficient at a time. The result may lie in <paramref name="scratch"/>.</summary>
    public Samples At(double t, Span<double> scratch)
    {
        if (IsConstant)
        {
            return _coefficient.IsZero ? default : InSpace(0);
        }

        if (IsSeparable)
        {
            scratch.Clear();
        }
        else
        {
            _sites.SampleRemainder(_coefficient, t, scratch);
        }

        for (int j = 0; j < Terms.Length; j++)
        {
            if (_profiles[j].Values is { } values)
            {
                VectorMath.AddScaled(WeightAt(j, t), values, scratch);
            }
            else
            {
                TensorPrimitives.Add(scratch, WeightAt(j, t) * Terms[j].Scale, scratch);
            }
        }

        _rule.Check(scratch, _sites, t);
        return new Samples(scratch);
    }

    private double WeightAt(int term, double t)
    {
        double weight = Terms[term].TimeAt(t);
        return double.IsFinite(weight) ? weight : throw _rule.Failure(weight, CommonPlace, t);
    }

    private double CheckSign(double t, int term)
    {
        Span<double> weights = stackalloc double[Terms.Length];
        double lowerBound = 0;
        for (int j = 0; j < weights.Length; j++)
        {
            weights[j] = WeightAt(j, t);
            lowerBound += Math.Min(weights[j] * _profiles[j].Least, weights[j] * _profiles[j].Most);
        }

        // The bound from the range of each term nearly always spares the pass over the sites.
        if (lowerBound < 0)
        {
            CheckSignAtSites(weights, t);
        }

        return weights[term];
    }

    private void CheckSignAtSites(ReadOnlySpan<double> weights, double t)
    {
        for (int i = 0; i < _sites.Count; i++)
        {
            double sum = 0;
            double size = 0;
            for (int j = 0; j < weights.Length; j++)
            {
                double part = weights[j] * (_profiles[j].Values?[i] ?? Terms[j].Scale);
                sum += part;
                size += Math.Abs(part);
            }

            if (sum < -Rounding * size)
            {
                throw _rule.Failure(sum, _sites.Place(i), t);
            }
        }
    }

    private Profile Sample(CoefficientTerm term, DataRule rule)
    {
        if (term.IsUniform)
        {
            return rule.Allows(term.Scale)
                ? new Profile(null, term.Scale, term.Scale)
                : throw rule.Failure(term.Scale, CommonPlace, null);
        }

        double[] values = GC.AllocateUninitializedArray<double>(_sites.Count);
        _sites.SampleTerm(term, values);
        rule.Check(values, _sites, null);
        return new Profile(values, TensorPrimitives.Min<double>(values), TensorPrimitives.Max<double>(values));
    }

    /// <summary>A function of space and its range; no values if it is the same everywhere.</summary>
    private readonly record struct Profile(double[]? Values, double Least, double Most);
}
