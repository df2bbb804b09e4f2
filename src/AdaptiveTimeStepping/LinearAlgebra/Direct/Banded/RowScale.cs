using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>Scales rows, so that the choice of pivots does not depend on the units of the equations.</summary>
internal static class RowScale
{
    // A double stores its exponent, plus this bias, above the bits of its mantissa.
    private const int ExponentBias = 1023;
    private const int MantissaBits = 52;

    /// <summary>
    /// The power of two that brings the row's magnitudes to a sum near 1; 0 if the row is zero or not finite. Scaling
    /// by a power of two rounds nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Of(ReadOnlySpan<double> row)
    {
        double sum = 0;
        foreach (double value in row)
        {
            sum += Math.Abs(value);
        }

        if (!(sum > 0 && double.IsFinite(sum)))
        {
            return 0;
        }

        long exponent = (BitConverter.DoubleToInt64Bits(sum) >> MantissaBits) - ExponentBias;
        return BitConverter.Int64BitsToDouble((ExponentBias - exponent) << MantissaBits);
    }
}
