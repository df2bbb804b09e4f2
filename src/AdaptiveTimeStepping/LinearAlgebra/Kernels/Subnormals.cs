using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace AdaptiveTimeStepping;

/// <summary>
/// Flushes tiny values to zero. Far from its source a solution decays exponentially, and its tail would otherwise
/// reach the subnormal numbers, on which arithmetic is slow.
/// </summary>
internal static class Subnormals
{
    /// <summary>
    /// Smaller values become zero. Subnormals start at 2.2 × 10⁻³⁰⁸; the margin keeps the products of a solution with
    /// cell sizes and steps clear of them too.
    /// </summary>
    public const double FlushLimit = 1e-290;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Flush(double x) => Math.Abs(x) < FlushLimit ? 0 : x;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Flush(Vector256<double> x) =>
        Vector256.AndNot(x, Vector256.LessThan(Vector256.Abs(x), Vector256.Create(FlushLimit)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Flush<T>(T x, double limit = FlushLimit)
        where T : struct, ILanes<T> => T.AndNot(x, T.LessThan(T.Abs(x), T.Broadcast(limit)));
}
