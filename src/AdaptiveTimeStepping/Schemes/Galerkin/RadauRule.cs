using MathNet.Numerics.Integration;

namespace AdaptiveTimeStepping;

/// <summary>
/// The coefficients of dG(q), written for its values Uᵢ at the right Radau points cᵢ:
/// M Σⱼ Dᵢⱼ (Uⱼ − u₀)/τ + A Uᵢ = Fᵢ, where F is the L₂ projection of f on polynomials of degree q.
/// </summary>
internal sealed class RadauRule
{
    public const int MaxDegree = 3;

    private static readonly RadauRule?[] Rules = new RadauRule?[MaxDegree + 1];

    private RadauRule(double[] points)
    {
        int stages = points.Length;
        Points = points;
        Nodes = [0, .. points];
        Derivative = new double[stages][];
        double[] slopes = new double[stages + 1];
        for (int i = 0; i < stages; i++)
        {
            Lagrange.Slopes(Nodes, points[i], slopes);
            Derivative[i] = slopes[1..];
        }

        var gauss = new GaussLegendreRule(0, 1, stages + 2);
        SourcePoints = gauss.Abscissas;
        Projection = VectorMath.Allocate(stages, gauss.Order);
        Sampling = VectorMath.Allocate(stages, stages);
        double[] values = new double[stages];
        for (int i = 0; i < stages; i++)
        {
            // The Lagrange polynomials of the Radau points are orthogonal, so Fᵢ = ∫ ℓᵢ f / ∫ ℓᵢ.
            for (int k = 0; k < gauss.Order; k++)
            {
                Lagrange.Values(points, SourcePoints[k], values);
                Projection[i][k] = gauss.GetWeight(k) * values[i];
            }

            double total = Projection[i].Sum();
            Projection[i] = [.. Projection[i].Select(weight => weight / total)];
            Sampling[i][i] = 1;
        }
    }

    public int Stages => Points.Length;

    public double[] Points { get; }

    /// <summary>0 and the points: the nodes of the continuous interpolant.</summary>
    public double[] Nodes { get; }

    public double[][] Derivative { get; }

    public double[] SourcePoints { get; }

    /// <summary>F from f at the <see cref="SourcePoints"/>.</summary>
    public double[][] Projection { get; }

    /// <summary>F from f at the <see cref="Points"/>: the identity.</summary>
    public double[][] Sampling { get; }

    public static RadauRule OfDegree(int degree) => Rules[degree] ??= new RadauRule(degree switch
    {
        0 => [1],
        1 => [1.0 / 3, 1],
        2 => [(4 - Math.Sqrt(6)) / 10, (4 + Math.Sqrt(6)) / 10, 1],
        // The roots of 35c³ − 45c² + 15c − 1.
        _ => [0.088587959512703947, 0.40946686444073471, 0.78765946176084706, 1],
    });
}
