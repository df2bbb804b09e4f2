using System.Numerics;
using System.Runtime.CompilerServices;
using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>
/// Arithmetic on short vectors that are in the cache. On those, the set-up of <c>TensorPrimitives</c> costs as much as
/// its loop. A destination may be one of the inputs.
/// </summary>
internal static class Entrywise
{
    private interface IArithmetic
    {
        static abstract Vector<double> Of(Vector<double> a, Vector<double> b);
    }

    public static void Add(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result) =>
        Apply<Sum>(a, b, result);

    public static void Subtract(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result) =>
        Apply<Difference>(a, b, result);

    public static void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result) =>
        Apply<Product>(a, b, result);

    /// <summary>Multiplies, and returns whether all the products are finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryMultiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
    {
        a = a[..result.Length];
        b = b[..result.Length];

        // x − x is NaN exactly when x is not finite.
        Vector<double> zeroOrNaN = default;
        int i = 0;
        for (; i <= result.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> product = Load(a, i) * Load(b, i);
            zeroOrNaN |= product - product;
            Store(product, result, i);
        }

        bool isFinite = zeroOrNaN == Vector<double>.Zero;
        for (; i < result.Length; i++)
        {
            result[i] = a[i] * b[i];
            isFinite &= double.IsFinite(result[i]);
        }

        return isFinite;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Apply<T>(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
        where T : struct, IArithmetic
    {
        a = a[..result.Length];
        b = b[..result.Length];
        int width = Vector<double>.Count;
        int i = 0;
        for (; i <= result.Length - (2 * width); i += 2 * width)
        {
            Store(T.Of(Load(a, i), Load(b, i)), result, i);
            Store(T.Of(Load(a, i + width), Load(b, i + width)), result, i + width);
        }

        for (; i < result.Length; i++)
        {
            result[i] = T.Of(new Vector<double>(a[i]), new Vector<double>(b[i]))[0];
        }
    }

    private readonly struct Sum : IArithmetic
    {
        public static Vector<double> Of(Vector<double> a, Vector<double> b) => a + b;
    }

    private readonly struct Difference : IArithmetic
    {
        public static Vector<double> Of(Vector<double> a, Vector<double> b) => a - b;
    }

    private readonly struct Product : IArithmetic
    {
        public static Vector<double> Of(Vector<double> a, Vector<double> b) => a * b;
    }
}
