namespace AdaptiveTimeStepping;

/// <summary>
/// How a scheme learns an upper bound on the spectral radius of M⁻¹A, the fastest rate of decay in the problem.
/// </summary>
public sealed class SpectralRadius
{
    private SpectralRadius(Func<double, double>? bound = null) => Bound = bound;

    /// <summary><see cref="Gershgorin"/> where it applies, and otherwise <see cref="PowerIteration"/>.</summary>
    public static SpectralRadius Automatic { get; } = new();

    /// <summary>The largest absolute row sum of M⁻¹A. It needs a diagonal M and an A whose entries are known.</summary>
    public static SpectralRadius Gershgorin { get; } = new();

    /// <summary>
    /// 1.2 times the estimate of a few dozen power iterations, repeated whenever M or A changes. It works with any
    /// operator.
    /// </summary>
    public static SpectralRadius PowerIteration { get; } = new();

    internal Func<double, double>? Bound { get; }

    /// <summary>A known bound that holds at all times.</summary>
    public static SpectralRadius AtMost(double bound)
    {
        Require.NotNegative(bound);
        return new(_ => bound);
    }

    /// <summary>A known bound as a function of time.</summary>
    public static SpectralRadius AtMost(Func<double, double> bound) => new(Require.NotNull(bound));
}
