namespace AdaptiveTimeStepping;

/// <summary>
/// How a source enters the stages. Its interpolant p on the step joins the unknowns, with p′ = Dp, which makes the
/// system homogeneous. On p the resolvent is the finite sum R = 1 + D + D² + …, and W = 1 − R.
/// </summary>
internal sealed class LaguerreSourceRule
{
    // An irrational fraction, so that no periodic source agrees with its interpolant there by symmetry.
    public const double CheckFraction = 0.6180339887498949;

    private static readonly LaguerreSourceRule[] Rules =
    [
        .. Enumerable.Range(0, LaguerreSeries.MostOrder + 1).Select(degree => new LaguerreSourceRule(degree)),
    ];

    private LaguerreSourceRule(int degree)
    {
        Nodes =
            degree == 0
                ? [1]
                : [.. Enumerable.Range(0, degree + 1).Select(i => (1 - double.CosPi((double)i / degree)) / 2)];
        StageWeights = VectorMath.Allocate(LaguerreSeries.MostOrder + 1, degree + 1);
        CheckWeights = new double[degree + 1];

        // The derivatives at 0 of Newton's basis polynomial m, and its value at the check point.
        double[] basis = new double[degree + 1];
        double value = basis[0] = 1;
        for (int m = 0; m <= degree; m++)
        {
            CheckWeights[m] = value;
            double[] stage = Resolve(basis);
            StageWeights[0][m] = stage[0];
            for (int k = 1; k < StageWeights.Length; k++)
            {
                double[] resolved = Resolve(stage);
                VectorMath.AddScaled(-1, resolved, stage);
                StageWeights[k][m] = k == 1 ? stage[0] : -resolved[0];
            }

            value *= CheckFraction - Nodes[m];
            for (int n = degree; n >= 0; n--)
            {
                basis[n] = (n == 0 ? 0 : n * basis[n - 1]) - (Nodes[m] * basis[n]);
            }
        }
    }

    /// <summary>The fractions of the step at which the source is read.</summary>
    public double[] Nodes { get; }

    /// <summary>
    /// For each stage, the weights of the divided differences in its load: Rp, WRp, then −Wᵏ⁻¹R²p, all at 0.
    /// </summary>
    public double[][] StageWeights { get; }

    /// <summary>The weights of the divided differences in p(<see cref="CheckFraction"/>).</summary>
    public double[] CheckWeights { get; }

    /// <summary>
    /// The relative rounding in the highest derivative of the interpolant: degree! · 2^(2 degree − 1) · ε.
    /// </summary>
    public double Rounding =>
        Enumerable.Range(1, Nodes.Length - 1).Aggregate(VectorMath.Epsilon / 2, (product, n) => product * 4 * n);

    public static LaguerreSourceRule OfDegree(int degree) => Rules[degree];

    /// <summary>
    /// Turns values at the nodes into divided differences, whose rounding, unlike that of direct weights, cancels
    /// between stages.
    /// </summary>
    public void Difference(double[][] values)
    {
        for (int level = 1; level < Nodes.Length; level++)
        {
            for (int i = Nodes.Length - 1; i >= level; i--)
            {
                VectorMath.AddScaled(-1, values[i - 1], values[i]);
                System.Numerics.Tensors.TensorPrimitives.Multiply(
                    values[i],
                    1 / (Nodes[i] - Nodes[i - level]),
                    values[i]
                );
            }
        }
    }

    private static double[] Resolve(double[] derivatives) =>
        [.. derivatives.Select((_, n) => derivatives.Skip(n).Sum())];
}
