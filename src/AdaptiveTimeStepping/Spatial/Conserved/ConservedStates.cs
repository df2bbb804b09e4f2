using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// The unknowns of a field whose storage is ∂(c u)/∂t. They are c u over a fixed scale, so every scheme conserves c u,
/// also where c jumps. The scale keeps them of the size of u where c differs much from place to place.
/// </summary>
internal sealed class ConservedStates
{
    private readonly ISites _volumes;
    private readonly SampledCoefficient _capacity;
    private readonly double[] _scales;

    // Replaced as a whole, so that threads can share it.
    private Tuple<double, double[]>? _latest;

    public ConservedStates(Coefficient capacity, ISites volumes)
    {
        _volumes = volumes;
        _capacity = new SampledCoefficient(NamedCoefficient.Signed(nameof(IEquation.Capacity), capacity), volumes);
        _scales = new double[volumes.Count];
        volumes.SampleWhole(ScaleOf(capacity), 0, _scales);
        if (capacity.IsUniform || capacity is { Remainder: null, Terms.Length: 1 })
        {
            double[] shares = [.. capacity.Terms.Select((_, term) => _capacity.InSpace(term)[0] / _scales[0])];
            CommonRatio = t => Checked(capacity.Terms.Zip(shares, (term, share) => share * term.TimeAt(t)).Sum(), 0, t);
        }
    }

    /// <summary>The ratio of all unknowns, if that is the same.</summary>
    public Func<double, double>? CommonRatio { get; }

    /// <summary>The scale, which takes the place of the capacity in M.</summary>
    public static Coefficient ScaleOf(Coefficient capacity) =>
        capacity.Remainder is null
            ? capacity
                .Terms.Select((_, term) => Coefficient.Abs(capacity.InSpace(term)))
                .Aggregate((sum, part) => sum + part)
            : 1;

    /// <summary>The state of each unknown over its value. The caller must not change them.</summary>
    /// <exception cref="StepFailureException">The capacity is not positive.</exception>
    public double[] RatiosAt(double t)
    {
        if (_latest is { } latest && latest.Item1 == t)
        {
            return latest.Item2;
        }

        double[] ratios = new double[_scales.Length];
        WriteRatios(t, ratios);
        _latest = Tuple.Create(t, ratios);
        return ratios;
    }

    /// <inheritdoc cref="RatiosAt"/>
    public void WriteRatios(double t, Span<double> result)
    {
        _capacity.At(t, result).CopyTo(0, result);
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = Checked(result[i], i, t) / _scales[i];
        }
    }

    private double Checked(double capacity, int site, double t) =>
        capacity > 0
            ? capacity
            : throw new StepFailureException(
                FailureCause.InvalidData,
                "Capacity must be positive with ConservedStorage, "
                    + Invariant($"but is not at {_volumes.Place(site)}, t = {Segment.Shown(t)}.")
            )
            {
                ParameterName = nameof(IEquation.Capacity),
            };
}
