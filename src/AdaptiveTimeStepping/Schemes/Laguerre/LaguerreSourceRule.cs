using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// How a source enters the stages. Its interpolant p on the step joins the unknowns, with p′ = Dp, which makes the
/// system homogeneous. On p the resolvent is the finite sum R = 1 + D + D² + …, and W = 1 − R.
/// </summary>
internal sealed class LaguerreSourceRule
{
    /// <summary>
    /// Where the interpolant is checked: an irrational fraction, so that no periodic source agrees with it there by
    /// symmetry.
    /// </summary>
    public const double CheckFraction = 0.6180339887498949;

    private static readonly LaguerreSourceRule[] Rules =
    [
        .. Enumerable.Range(0, LaguerreSeries.MostOrder + 1).Select(degree => new LaguerreSourceRule(degree)),
    ];

    private LaguerreSourceRule(int degree)
    {
        Nodes = NodesOfDegree(degree);
        StageWeights = VectorMath.Allocate(LaguerreSeries.MostOrder + 1, degree + 1);
        CheckWeights = new double[degree + 1];

        // Newton's basis polynomial m, as its derivatives at 0 and its value at the check point.
        double[] basis = new double[degree + 1];
        basis[0] = 1;
        double valueAtCheck = 1;
        for (int m = 0; m <= degree; m++)
        {
            SetStageWeights(m, basis);
            CheckWeights[m] = valueAtCheck;
            MultiplyByRootFactor(Nodes[m], basis);
            valueAtCheck *= CheckFraction - Nodes[m];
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

    public static LaguerreSourceRule OfDegree(int degree) => Rules[degree];

    /// <summary>
    /// The relative rounding in the highest derivative of an interpolant: degree! · 2^(2 degree − 1) · ε.
    /// </summary>
    public static double Rounding(int degree)
    {
        double rounding = VectorMath.Epsilon / 2;
        for (int n = 1; n <= degree; n++)
        {
            rounding *= 4 * n;
        }

        return rounding;
    }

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
                TensorPrimitives.Multiply(values[i], 1 / (Nodes[i] - Nodes[i - level]), values[i]);
            }
        }
    }

    private static double[] NodesOfDegree(int degree)
    {
        if (degree == 0)
        {
            return [1];
        }

        return [.. Enumerable.Range(0, degree + 1).Select(i => ChebyshevLobatto.Point(i, degree))];
    }

    /// <summary>Rp, where both polynomials are given by their derivatives at 0.</summary>
    private static double[] Resolve(double[] derivatives) =>
        [.. derivatives.Select((_, n) => derivatives.Skip(n).Sum())];

    /// <summary>Turns the derivatives of p at 0 into those of (θ − root) p, by Leibniz's rule.</summary>
    private static void MultiplyByRootFactor(double root, double[] derivatives)
    {
        for (int n = derivatives.Length - 1; n >= 0; n--)
        {
            double fromLower = n == 0 ? 0 : n * derivatives[n - 1];
            derivatives[n] = fromLower - (root * derivatives[n]);
        }
    }

    /// <summary>Sets the weight of divided difference m in every stage, from its basis polynomial.</summary>
    private void SetStageWeights(int m, double[] basis)
    {
        double[] stage = Resolve(basis);
        StageWeights[0][m] = stage[0];
        for (int k = 1; k < StageWeights.Length; k++)
        {
            double[] resolved = Resolve(stage);
            VectorMath.AddScaled(-1, resolved, stage);
            StageWeights[k][m] = k == 1 ? stage[0] : -resolved[0];
        }
    }
}
