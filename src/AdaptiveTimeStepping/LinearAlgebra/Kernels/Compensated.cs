using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// Sums that keep their rounding errors in a second number, and so have twice the digits (Ogita, Rump and Oishi,
/// "Accurate sum and dot product").
/// </summary>
internal static class Compensated
{
    /// <summary>Adds a value to a sum, and what that rounds away to its remainder.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(double value, ref double sum, ref double remainder)
    {
        double rounded = sum + value;
        double taken = rounded - sum;
        remainder += sum - (rounded - taken) + (value - taken);
        sum = rounded;
    }

    /// <summary>The same for a product, whose own rounding is kept too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProduct(double x, double y, ref double sum, ref double remainder)
    {
        double product = x * y;
        remainder += Math.FusedMultiplyAdd(x, y, -product);
        Add(product, ref sum, ref remainder);
    }
}
