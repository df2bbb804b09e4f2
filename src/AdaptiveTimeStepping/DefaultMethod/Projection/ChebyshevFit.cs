namespace AdaptiveTimeStepping;

/// <summary>Interpolation on [0, 1] at the Chebyshev extreme points, which include both ends.</summary>
internal static class ChebyshevFit
{
    public const int Degree = 12;

    public static readonly double[] Points =
    [
        .. Enumerable.Range(0, Degree + 1).Select(j => (1 - double.CosPi((double)j / Degree)) / 2),
    ];

    private static readonly double[][] Transform = Table(
        (k, j) =>
            double.CosPi((double)k * (Degree - j) / Degree)
            * (j % Degree == 0 ? 1 : 2)
            * (k % Degree == 0 ? 0.5 : 1)
            / Degree
    );

    // The derivative of order j of Tₖ(2s − 1) at s = 0.
    private static readonly double[][] EndDerivatives = Table(
        (j, k) =>
            Enumerable
                .Range(0, j)
                .Aggregate(k % 2 == 0 ? 1.0 : -1.0, (product, i) => product * -2 * ((k * k) - (i * i)) / ((2 * i) + 1))
    );

    public static void Coefficients(ReadOnlySpan<double> values, Span<double> coefficients)
    {
        for (int k = 0; k <= Degree; k++)
        {
            coefficients[k] = VectorMath.LocalDot(values, Transform[k]);
        }
    }

    public static double Evaluate(ReadOnlySpan<double> coefficients, double s)
    {
        double x = (2 * s) - 1,
            current = 0,
            previous = 0;
        for (int k = coefficients.Length - 1; k > 0; k--)
        {
            (current, previous) = (coefficients[k] - previous + (2 * x * current), current);
        }

        return coefficients[0] + (x * current) - previous;
    }

    /// <summary>The value and the derivatives at 0.</summary>
    public static double[] Derivatives(ReadOnlySpan<double> coefficients)
    {
        double[] derivatives = new double[coefficients.Length];
        for (int j = 0; j < derivatives.Length; j++)
        {
            derivatives[j] = VectorMath.LocalDot(coefficients, EndDerivatives[j]);
        }

        return derivatives;
    }

    private static double[][] Table(Func<int, int, double> entry) =>
        [
            .. Enumerable
                .Range(0, Degree + 1)
                .Select(row => Enumerable.Range(0, Degree + 1).Select(column => entry(row, column)).ToArray()),
        ];
}
