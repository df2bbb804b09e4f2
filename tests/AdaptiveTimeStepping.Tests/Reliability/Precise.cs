namespace AdaptiveTimeStepping.Tests;

/// <summary>A number of about 32 digits, as the unevaluated sum of two doubles (Dekker's double-length numbers).</summary>
internal readonly record struct Precise(double High, double Low)
{
    public static implicit operator Precise(double value) => new(value, 0);

    public static Precise operator -(Precise x) => new(-x.High, -x.Low);

    public static Precise operator -(Precise x, Precise y) => x + -y;

    public static Precise operator +(Precise x, Precise y)
    {
        Precise highs = Sum(x.High, y.High);
        return Sum(highs.High, highs.Low + x.Low + y.Low);
    }

    public static Precise operator *(Precise x, Precise y)
    {
        double product = x.High * y.High;
        double lost = Math.FusedMultiplyAdd(x.High, y.High, -product);
        return Sum(product, lost + (x.High * y.Low) + (x.Low * y.High));
    }

    public static Precise operator /(Precise x, Precise y)
    {
        double first = x.High / y.High;
        Precise rest = x - (first * y);
        return Sum(first, rest.High / y.High);
    }

    /// <summary>The rounded sum and its rounding error.</summary>
    private static Precise Sum(double a, double b)
    {
        double sum = a + b;
        double fromB = sum - a;
        return new Precise(sum, a - (sum - fromB) + (b - fromB));
    }
}
