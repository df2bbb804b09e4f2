using System.Numerics;
using System.Runtime.CompilerServices;
using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>
/// The weighted root-mean-square norm of a run, √(mean (eᵢ / (absolute + relative · |uᵢ|))²), where u is the state last
/// attempted. An error of norm 1 uses up the tolerances.
/// </summary>
public sealed class ErrorNorm
{
    // With no absolute tolerance given, entries below this share of the largest value so far are not resolved relatively.
    private const double SmallShare = 0.01;
    private const double LeastTolerance = 1e-300;
    private const int BlockSize = 512;

    private readonly InnerProduct _innerProduct;
    private readonly double? _absolute;
    private readonly double[] _weights;
    private readonly double _rootCount;

    internal ErrorNorm(int size, InnerProduct innerProduct, double relative, double? absolute)
    {
        _innerProduct = innerProduct;
        _absolute = absolute;
        _weights = new double[size];
        _rootCount = Math.Sqrt(innerProduct.Total(size));
        RelativeTolerance = relative;
    }

    internal double RelativeTolerance { get; }

    /// <summary>The size of the solution, which sets the absolute tolerance when the user gives none.</summary>
    internal double Scale { get; set; }

    /// <summary>False while the solution is zero and no absolute tolerance is given, so that no error is small.</summary>
    internal bool HasScale => _absolute is not null || Scale > 0;

    /// <summary>The norm of an error vector.</summary>
    public double Of(ReadOnlySpan<double> error)
    {
        Require.Size(error.Length, _weights.Length, nameof(error));
        return Math.Sqrt(_innerProduct.Total(SumOfSquares(error, _weights)));
    }

    /// <summary>The norm of Σ weights[j] · vectors[j], which is never stored.</summary>
    [SkipLocalsInit]
    internal double Of(ReadOnlySpan<double> weights, ReadOnlySpan<double[]> vectors)
    {
        Span<double> buffer = stackalloc double[BlockSize];
        double sum = 0;
        for (int offset = 0; offset < _weights.Length; offset += BlockSize)
        {
            Span<double> block = buffer[..Math.Min(BlockSize, _weights.Length - offset)];
            Combine(weights, vectors, block, offset);
            sum += SumOfSquares(block, _weights.AsSpan(offset, block.Length));
        }

        return Math.Sqrt(_innerProduct.Total(sum));
    }

    /// <summary>Measures errors against <paramref name="state"/> from now on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void Weigh(ReadOnlySpan<double> state)
    {
        double absolute = _rootCount * Math.Max(_absolute ?? (SmallShare * RelativeTolerance * Scale), LeastTolerance);
        double relative = _rootCount * RelativeTolerance;
        Span<double> weights = _weights.AsSpan(0, state.Length);
        int i = 0;
        for (; i <= state.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Store(Vector<double>.One / (new Vector<double>(absolute) + (relative * Vector.Abs(Load(state, i)))), weights, i);
        }

        for (; i < state.Length; i++)
        {
            weights[i] = 1 / (absolute + (relative * Math.Abs(state[i])));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SumOfSquares(ReadOnlySpan<double> error, ReadOnlySpan<double> weights)
    {
        // Adding a negligible amount keeps the squares of far tails out of the slow subnormal range.
        var floor = new Vector<double>(1e-150);
        int width = Vector<double>.Count;
        Vector<double> even = default, odd = default;
        int i = 0;
        for (; i <= error.Length - (2 * width); i += 2 * width)
        {
            Vector<double> first = Vector.MultiplyAddEstimate(Load(error, i), Load(weights, i), floor);
            Vector<double> second = Vector.MultiplyAddEstimate(Load(error, i + width), Load(weights, i + width), floor);
            even = Vector.MultiplyAddEstimate(first, first, even);
            odd = Vector.MultiplyAddEstimate(second, second, odd);
        }

        double sum = Vector.Sum(even + odd);
        for (; i < error.Length; i++)
        {
            double scaled = error[i] * weights[i];
            sum += scaled * scaled;
        }

        return sum;
    }
}
