using MathNet.Numerics.Integration;

namespace AdaptiveTimeStepping;

/// <summary>
/// The coefficients of dG(q), written for its values Uᵢ at the right Radau points cᵢ:
/// M Σⱼ Dᵢⱼ (Uⱼ − u₀)/τ + A Uᵢ = Fᵢ, where F is the L₂ projection of f on polynomials of degree q.
/// </summary>
internal sealed class RadauRule
{
    private static readonly RadauRule?[] Rules = new RadauRule?[8];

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

    public static RadauRule OfDegree(int degree) => Rules[degree] ??= new RadauRule([.. InnerPoints(degree), 1]);

    /// <summary>The Legendre polynomial of a degree on [0, 1].</summary>
    public static double Legendre(int degree, double s)
    {
        double previous = 0,
            current = 1;
        for (int k = 1; k <= degree; k++)
        {
            (previous, current) = (current, ((((2 * k) - 1) * ((2 * s) - 1) * current) - ((k - 1) * previous)) / k);
        }

        return current;
    }

    // The roots of P(q + 1) − P(q) lie between those of P(q + 1).
    private static IEnumerable<double> InnerPoints(int degree)
    {
        double[] brackets = new GaussLegendreRule(0, 1, degree + 1).Abscissas;
        return brackets.Zip(brackets.Skip(1), (low, high) =>
        {
            double sign = Math.Sign(Legendre(degree, low));
            for (double middle; (middle = (low + high) / 2) != low && middle != high; )
            {
                (low, high) =
                    sign * (Legendre(degree, middle) - Legendre(degree + 1, middle)) > 0
                        ? (middle, high)
                        : (low, middle);
            }

            return low;
        });
    }
}
