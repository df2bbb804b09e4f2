namespace AdaptiveTimeStepping;

/// <summary>The samples of a velocity, or of a conductivity, along all three axes.</summary>
internal readonly ref struct AxisSamples(Samples x, Samples y, Samples z)
{
    private readonly Samples _x = x;
    private readonly Samples _y = y;
    private readonly Samples _z = z;

    public bool IsZero => _x.IsZero && _y.IsZero && _z.IsZero;

    public Vector3D this[int site] => new(_x[site], _y[site], _z[site]);
}

/// <summary>A coefficient for each axis. Axes that have the same one share its samples.</summary>
internal sealed class AxisCoefficients
{
    // For each of the three axes, the place of its coefficient; −1 if the mesh lacks the axis.
    private readonly int[] _places = [-1, -1, -1];

    public AxisCoefficients(NamedCoefficient[] alongAxes, ISites sites)
    {
        NamedCoefficient[] distinct = [.. alongAxes.DistinctBy(data => data.Coefficient)];
        Distinct = Array.ConvertAll(distinct, data => new SampledCoefficient(data, sites));
        for (int axis = 0; axis < alongAxes.Length; axis++)
        {
            _places[axis] = Array.FindIndex(distinct, data => data.Coefficient == alongAxes[axis].Coefficient);
        }

        ScratchSize = Distinct.Sum(data => data.ScratchSize);
    }

    public SampledCoefficient[] Distinct { get; }

    /// <summary>The room that <see cref="At"/> needs.</summary>
    public int ScratchSize { get; }

    /// <summary>
    /// One term of one of the <see cref="Distinct"/> coefficients on its axes, and zero on the others.
    /// </summary>
    public AxisSamples InSpace(int place, int term)
    {
        Samples samples = Distinct[place].InSpace(term);
        return new(
            _places[0] == place ? samples : default,
            _places[1] == place ? samples : default,
            _places[2] == place ? samples : default
        );
    }

    /// <summary>All of them at a time. The result may lie in <paramref name="scratch"/>.</summary>
    public AxisSamples At(double t, Span<double> scratch)
    {
        Samples first = Sample(0, t, ref scratch);
        Samples second = Sample(1, t, ref scratch);
        Samples third = Sample(2, t, ref scratch);
        return new(Pick(0, first, second, third), Pick(1, first, second, third), Pick(2, first, second, third));
    }

    private Samples Pick(int axis, Samples first, Samples second, Samples third) =>
        _places[axis] switch
        {
            0 => first,
            1 => second,
            2 => third,
            _ => default,
        };

    private Samples Sample(int place, double t, scoped ref Span<double> scratch)
    {
        if (place >= Distinct.Length)
        {
            return default;
        }

        Span<double> own = scratch[..Distinct[place].ScratchSize];
        scratch = scratch[own.Length..];
        return Distinct[place].At(t, own);
    }
}
