using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// The unknowns of a field whose storage is ∂(c u)/∂t. Each state is ratio · u, where the ratio is c over a scale that
/// does not change. So every scheme conserves c u, also where c jumps, and the scale keeps the states of the size of u
/// where c differs much from place to place.
/// </summary>
internal sealed class ConservedStates
{
    private readonly Coefficient _capacity;
    private readonly ISites _volumes;
    private readonly SampledCoefficient _sampled;
    private readonly double[] _scales;

    public ConservedStates(Coefficient capacity, ISites volumes)
    {
        (_capacity, _volumes) = (capacity, volumes);
        _sampled = new SampledCoefficient(NamedCoefficient.Signed(nameof(IEquation.Capacity), capacity), volumes);
        _scales = new double[volumes.Count];
        volumes.SampleWhole(ScaleOf(capacity), 0, _scales);
    }

    /// <summary>The ratio as a function of time, if it is the same for all unknowns.</summary>
    public Func<double, double>? CommonRatio =>
        _capacity.IsUniform || _capacity is { Remainder: null, Terms.Length: 1 }
            ? t => RatiosAt(t, _capacity)(0)
            : null;

    /// <summary>The scale, which takes the place of the capacity in M.</summary>
    public static Coefficient ScaleOf(Coefficient capacity) =>
        capacity.Remainder is null
            ? capacity
                .Terms.Select((_, term) => Coefficient.Abs(capacity.InSpace(term)))
                .Aggregate((sum, part) => sum + part)
            : 1;

    /// <summary>
    /// Gives the ratio of each unknown. Unless the capacity is general, each costs only its own terms.
    /// </summary>
    /// <param name="t">The time.</param>
    /// <param name="capacity">The capacity, whose functions of time may be replayed.</param>
    public Func<int, double> RatiosAt(double t, Coefficient capacity)
    {
        if (!_sampled.IsSeparable)
        {
            double[] ratios = new double[_scales.Length];
            WriteRatios(t, ratios);
            return unknown => ratios[unknown];
        }

        double[] weights = Array.ConvertAll(capacity.Terms, term => term.TimeAt(t));
        return unknown =>
        {
            double sum = 0;
            for (int term = 0; term < weights.Length; term++)
            {
                sum += weights[term] * _sampled.InSpace(term)[unknown];
            }

            return Ratio(sum, unknown, t);
        };
    }

    /// <exception cref="StepFailureException">The capacity is not positive.</exception>
    public void WriteRatios(double t, Span<double> result)
    {
        _sampled.At(t, result).CopyTo(0, result);
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = Ratio(result[i], i, t);
        }
    }

    private double Ratio(double capacity, int unknown, double t)
    {
        if (capacity > 0)
        {
            return capacity / _scales[unknown];
        }

        string place = Invariant($"{_volumes.Place(unknown)}, t = {Segment.Shown(t)}");
        throw new StepFailureException(
            FailureCause.InvalidData,
            $"Capacity must be positive with ConservedStorage, but is not at {place}."
        )
        {
            ParameterName = nameof(IEquation.Capacity),
        };
    }
}
