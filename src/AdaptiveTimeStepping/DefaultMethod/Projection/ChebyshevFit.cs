namespace AdaptiveTimeStepping;

/// <summary>Interpolation on [0, 1] at the Chebyshev extreme points, which include both ends.</summary>
internal static class ChebyshevFit
{
    public const int Degree = 12;

    public static readonly double[] Points = ExtremePoints();

    private static readonly double[][] Transform = Table(TransformEntry);
    private static readonly double[][] StartDerivatives = Table(DerivativeAtStart);

    /// <summary>The coefficients of the Tₖ(2s − 1), from the values at the <see cref="Points"/>.</summary>
    public static void Coefficients(ReadOnlySpan<double> values, Span<double> coefficients)
    {
        for (int k = 0; k <= Degree; k++)
        {
            coefficients[k] = VectorMath.LocalDot(values, Transform[k]);
        }
    }

    /// <summary>The value at <paramref name="s"/>, by Clenshaw's recurrence.</summary>
    public static double Evaluate(ReadOnlySpan<double> coefficients, double s)
    {
        double x = (2 * s) - 1;
        double current = 0;
        double previous = 0;
        for (int k = coefficients.Length - 1; k > 0; k--)
        {
            double next = coefficients[k] - previous + (2 * x * current);
            previous = current;
            current = next;
        }

        return coefficients[0] + (x * current) - previous;
    }

    /// <summary>The value and the derivatives at 0.</summary>
    public static double[] Derivatives(ReadOnlySpan<double> coefficients)
    {
        double[] derivatives = new double[coefficients.Length];
        for (int j = 0; j < derivatives.Length; j++)
        {
            derivatives[j] = VectorMath.LocalDot(coefficients, StartDerivatives[j]);
        }

        return derivatives;
    }

    private static double[] ExtremePoints()
    {
        double[] points = new double[Degree + 1];
        for (int j = 0; j <= Degree; j++)
        {
            points[j] = (1 - double.CosPi((double)j / Degree)) / 2;
        }

        return points;
    }

    /// <summary>The weight of point j in coefficient k: a cosine transform, in which the ends count half.</summary>
    private static double TransformEntry(int k, int j)
    {
        double pointWeight = j is 0 or Degree ? 1 : 2;
        double coefficientWeight = k is 0 or Degree ? 0.5 : 1;
        return double.CosPi((double)k * (Degree - j) / Degree) * pointWeight * coefficientWeight / Degree;
    }

    /// <summary>A derivative of Tₖ(2s − 1) at s = 0.</summary>
    private static double DerivativeAtStart(int order, int k)
    {
        double derivative = k % 2 == 0 ? 1 : -1;
        for (int i = 0; i < order; i++)
        {
            derivative = derivative * -2 * ((k * k) - (i * i)) / ((2 * i) + 1);
        }

        return derivative;
    }

    private static double[][] Table(Func<int, int, double> entry)
    {
        double[][] table = VectorMath.Allocate(Degree + 1, Degree + 1);
        for (int row = 0; row <= Degree; row++)
        {
            for (int column = 0; column <= Degree; column++)
            {
                table[row][column] = entry(row, column);
            }
        }

        return table;
    }
}
