using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>The step of a one-sided difference quotient.</summary>
internal static class DifferenceStep
{
    /// <summary>A value near zero moves as if it were this share of the largest, to stand above rounding.</summary>
    public const double LeastShare = 1e-3;

    // √ε balances the error of the formula against rounding.
    private const double RelativeStep = 1.5e-8;

    /// <summary>Writes each value plus its step, given the largest magnitude that such values have had.</summary>
    public static void Add(ReadOnlySpan<double> values, double largest, Span<double> result)
    {
        TensorPrimitives.Abs(values, result);
        TensorPrimitives.Add(result, LeastShare * (largest > 0 ? largest : 1), result);
        VectorMath.Combine(1, values, RelativeStep, result, result);
    }
}
