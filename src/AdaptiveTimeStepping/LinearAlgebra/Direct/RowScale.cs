using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>Scales rows before pivoting, so that the choice of pivots does not depend on the units of the equations.</summary>
internal static class RowScale
{
    /// <summary>The power of two, which rounds nothing, that brings the row's magnitudes to a sum near 1; 0 if the row is zero or not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Of(ReadOnlySpan<double> row)
    {
        double sum = 0;
        foreach (double value in row)
        {
            sum += Math.Abs(value);
        }

        return sum > 0 && double.IsFinite(sum)
            ? BitConverter.Int64BitsToDouble((2046 - (BitConverter.DoubleToInt64Bits(sum) >> 52)) << 52)
            : 0;
    }
}
