using MathNet.Numerics.Integration;

namespace AdaptiveTimeStepping;

/// <summary>
/// The coefficients of dG(q), written for its values Uᵢ at the right Radau points cᵢ:
/// M Σⱼ Dᵢⱼ (Uⱼ − u₀)/τ + A Uᵢ = Fᵢ, where F is the L₂ projection of f on polynomials of degree q.
/// </summary>
internal sealed class RadauRule
{
    private const int MostDegree = 7;

    private static readonly RadauRule?[] Rules = new RadauRule?[MostDegree + 1];

    private RadauRule(double[] points)
    {
        var gauss = new GaussLegendreRule(0, 1, points.Length + 2);
        Points = points;
        Nodes = [0, .. points];
        SourcePoints = gauss.Abscissas;
        Derivative = new double[Stages][];
        Projection = new double[Stages][];
        Sampling = VectorMath.Allocate(Stages, Stages);
        for (int i = 0; i < Stages; i++)
        {
            Derivative[i] = DerivativeRow(i);
            Projection[i] = ProjectionRow(i, gauss);
            Sampling[i][i] = 1;
        }
    }

    public int Stages => Points.Length;

    /// <summary>The Radau points cᵢ, as fractions of the step. The last is 1.</summary>
    public double[] Points { get; }

    /// <summary>0 and the points: the nodes of the continuous interpolant.</summary>
    public double[] Nodes { get; }

    /// <summary>D, which gives the interpolant's slopes at the points from the increments Uⱼ − u₀.</summary>
    public double[][] Derivative { get; }

    /// <summary>The Gauss points at which f is read to project it.</summary>
    public double[] SourcePoints { get; }

    /// <summary>F from f at the <see cref="SourcePoints"/>.</summary>
    public double[][] Projection { get; }

    /// <summary>F from f at the <see cref="Points"/>: the identity.</summary>
    public double[][] Sampling { get; }

    public static RadauRule OfDegree(int degree) => Rules[degree] ??= new RadauRule(RadauPoints(degree));

    /// <summary>The Legendre polynomial of a degree on [0, 1].</summary>
    public static double Legendre(int degree, double s)
    {
        double previous = 0;
        double current = 1;
        for (int k = 1; k <= degree; k++)
        {
            double next = ((((2 * k) - 1) * ((2 * s) - 1) * current) - ((k - 1) * previous)) / k;
            previous = current;
            current = next;
        }

        return current;
    }

    // The points are the roots of P(q + 1) − P(q). The inner ones lie between the roots of P(q + 1), the Gauss points.
    private static double[] RadauPoints(int degree)
    {
        double[] brackets = new GaussLegendreRule(0, 1, degree + 1).Abscissas;
        double[] points = new double[degree + 1];
        for (int i = 0; i < degree; i++)
        {
            points[i] = Bisect(degree, brackets[i], brackets[i + 1]);
        }

        points[degree] = 1;
        return points;
    }

    private static double Bisect(int degree, double low, double high)
    {
        double signAtLow = Math.Sign(Legendre(degree, low));
        while (true)
        {
            double middle = (low + high) / 2;
            if (middle == low || middle == high)
            {
                return low;
            }

            if (signAtLow * (Legendre(degree, middle) - Legendre(degree + 1, middle)) > 0)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }
    }

    private double[] DerivativeRow(int stage)
    {
        double[] slopes = new double[Nodes.Length];
        Lagrange.Slopes(Nodes, Points[stage], slopes);
        return slopes[1..];
    }

    // The Lagrange polynomials of the Radau points are orthogonal, so Fᵢ = ∫ ℓᵢ f / ∫ ℓᵢ.
    private double[] ProjectionRow(int stage, GaussLegendreRule gauss)
    {
        double[] values = new double[Stages];
        double[] row = new double[gauss.Order];
        double total = 0;
        for (int k = 0; k < row.Length; k++)
        {
            Lagrange.Values(Points, SourcePoints[k], values);
            row[k] = gauss.GetWeight(k) * values[stage];
            total += row[k];
        }

        for (int k = 0; k < row.Length; k++)
        {
            row[k] /= total;
        }

        return row;
    }
}
