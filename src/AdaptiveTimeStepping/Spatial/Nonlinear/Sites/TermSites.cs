namespace AdaptiveTimeStepping;

/// <summary>
/// The places at which a nonlinear term is evaluated: how they read the nodal values, and how what is found there
/// enters the nodes. Each method takes a block of sites from an offset on.
/// </summary>
/// <param name="points">Where data are sampled.</param>
/// <param name="weights">The volume or area of each site; 0 for one that does not count.</param>
internal abstract class TermSites(ISites points, double[] weights)
{
    public ISites Points => points;

    public double[] Weights => weights;

    /// <summary>Writes the value or the gradient of a field, from its values at all nodes.</summary>
    public abstract void Read(Variable variable, double[] nodal, int offset, Span<double> result);

    /// <summary>Writes the <see cref="NodeSpacing"/>, which only the sites of a flux on a mesh have.</summary>
    public virtual void ReadSpacing(int offset, Span<double> result) => throw new NotSupportedException();

    /// <summary>Adds the weighted values of the term to the gains of the nodes.</summary>
    public abstract void AddGains(ReadOnlySpan<double> values, int offset, double[] gains);

    /// <summary>
    /// Adds the weighted derivatives of the term, by a value or a gradient, to a matrix over the nodes.
    /// </summary>
    public abstract void AddDerivatives(
        Variable variable,
        ReadOnlySpan<double> derivatives,
        int offset,
        MatrixArrays matrix
    );

    private protected static void AddTo(double[] target, int offset, double sign, ReadOnlySpan<double> values) =>
        VectorMath.AddScaled(sign, values, target.AsSpan(offset, values.Length));
}
