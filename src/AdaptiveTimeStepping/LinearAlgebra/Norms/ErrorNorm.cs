using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>
/// The weighted root-mean-square norm of a run, √(mean (eᵢ / (absolute + relative · |uᵢ|))²), where u is the state last
/// attempted. With several fields, the mean is taken in each and then over them. An error of norm 1 uses up the tolerances.
/// </summary>
public sealed class ErrorNorm
{
    // With no absolute tolerance given, entries below this share of the largest value so far are not resolved relatively.
    private const double SmallShare = 0.01;
    private const double LeastTolerance = 1e-300;
    private const int BlockSize = 512;

    private readonly InnerProduct _innerProduct;
    private readonly Tolerances _tolerances;
    private readonly FieldLayout _layout;
    private readonly double[]? _byComponent;
    private readonly double _leastByComponent;
    private readonly double[] _weights;

    // One entry for each field.
    private readonly double[] _rootCounts;
    private readonly double[] _absolutes;
    private readonly double[] _magnitudes;
    private readonly double[] _scales;

    internal ErrorNorm(int size, InnerProduct innerProduct, Tolerances tolerances, FieldLayout layout)
    {
        (_innerProduct, _tolerances, _layout) = (innerProduct, tolerances, layout);
        _byComponent = tolerances.ByComponent?.ToArray();
        _leastByComponent = _byComponent is null
            ? 0
            : -innerProduct.Largest(-_byComponent.DefaultIfEmpty(double.MaxValue).Min());
        _weights = new double[size];
        _rootCounts = Array.ConvertAll(layout.Sizes, count => Math.Sqrt(layout.Count * count));
        (_absolutes, _magnitudes, _scales) = (
            new double[layout.Count],
            new double[layout.Count],
            new double[layout.Count]
        );
    }

    internal double RelativeTolerance => _tolerances.Relative;

    /// <summary>The smallest error that matters, as a share of the solution's size.</summary>
    internal double Resolution
    {
        get
        {
            double least = RelativeTolerance;
            for (int i = 0; i < _scales.Length; i++)
            {
                double absolute = _byComponent is not null
                    ? _leastByComponent
                    : _tolerances.ByField?[i] ?? _tolerances.Absolute ?? 0;
                least = Math.Min(least, (SmallShare * RelativeTolerance) + (absolute > 0 ? absolute / _scales[i] : 0));
            }

            return least;
        }
    }

    /// <summary>Whether a field can be an algebraic combination of others, and so no more accurate than their rounding.</summary>
    internal bool SharesRounding { get; set; }

    internal bool HasAbsolute => _tolerances.HasAbsolute;

    /// <summary>False while a field is zero and no absolute tolerance is given, so that no error in it is small.</summary>
    internal bool HasScale => _tolerances.HasAbsolute || !_scales.AsSpan().Contains(0);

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

    /// <summary>The norms of three combinations of the same vectors, in one pass. The weights are those of the first, then the second, then the third.</summary>
    /// <remarks>The first combination itself is written to <paramref name="kept"/>, unless that is empty.</remarks>
    internal void OfThree(
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double[]> vectors,
        Span<double> norms,
        Span<double> kept
    )
    {
        foreach (double[] vector in vectors)
        {
            Require.Size(vector.Length, _weights.Length, nameof(vectors));
        }

        int count = vectors.Length,
            i = Vector512.IsHardwareAccelerated
                ? BlockPasses<Lanes512>.ThreeSquares(weights, vectors, _weights, norms, kept)
            : Vector256.IsHardwareAccelerated
                ? BlockPasses<Lanes256>.ThreeSquares(weights, vectors, _weights, norms, kept)
            : BlockPasses<Lanes128>.ThreeSquares(weights, vectors, _weights, norms, kept);
        Span<double> rest = stackalloc double[_weights.Length - i];
        for (int k = 0; k < 3; k++)
        {
            Combine(weights.Slice(k * count, count), vectors, rest, i);
            if (k == 0 && !kept.IsEmpty)
            {
                rest.CopyTo(kept[i..]);
            }

            norms[k] += SumOfSquares(rest, _weights.AsSpan(i));
        }

        _innerProduct.Sum(norms[..3]);
        System.Numerics.Tensors.TensorPrimitives.Sqrt(norms[..3], norms);
    }

    /// <summary>Measures errors against <paramref name="state"/> from now on.</summary>
    /// <param name="state">The state.</param>
    /// <param name="isCredible">False for a trial state that may be far off, which must not give a field its scale.</param>
    /// <returns>False if the state is not finite.</returns>
    internal bool Weigh(ReadOnlySpan<double> state, bool isCredible = true)
    {
        _layout.Magnitudes(state, _magnitudes);
        if (double.IsInfinity(_magnitudes[0]))
        {
            return false;
        }

        double noise = SharesRounding && _scales.Length > 1 ? 1e3 * Epsilon * MaxMagnitude(_scales) : 0;
        for (int field = 0; field < _scales.Length; field++)
        {
            // A field at rest has no size of its own. The first attempt that moves it gives it one, even if that is rejected.
            _scales[field] =
                isCredible && _scales[field] < Epsilon * _magnitudes[field] ? _magnitudes[field] : _scales[field];
            _absolutes[field] = Math.Max(
                _tolerances.ByField?[field]
                    ?? _tolerances.Absolute
                    ?? Math.Max(SmallShare * RelativeTolerance * _scales[field], noise),
                LeastTolerance
            );
        }

        if (_layout.Count == 1 && _byComponent is null)
        {
            WeighAlike(state, _rootCounts[0] * _absolutes[0], _rootCounts[0] * RelativeTolerance, _weights);
            return true;
        }

        for (int i = 0; i < state.Length; i++)
        {
            int field = _layout.Count == 1 ? 0 : _layout.Fields[i];
            _weights[i] =
                1
                / (
                    _rootCounts[field]
                    * ((_byComponent?[i] ?? _absolutes[field]) + (RelativeTolerance * Math.Abs(state[i])))
                );
        }

        return true;
    }

    /// <summary>Counts the state last weighed toward the largest values so far.</summary>
    internal void Accept()
    {
        for (int field = 0; field < _scales.Length; field++)
        {
            _scales[field] = Math.Max(_scales[field], _magnitudes[field]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WeighAlike(ReadOnlySpan<double> state, double absolute, double relative, Span<double> weights)
    {
        weights = weights[..state.Length];
        int i = 0;
        for (; i <= state.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Store(
                Vector<double>.One / (new Vector<double>(absolute) + (relative * Vector.Abs(Load(state, i)))),
                weights,
                i
            );
        }

        for (; i < state.Length; i++)
        {
            weights[i] = 1 / (absolute + (relative * Math.Abs(state[i])));
        }
    }

    // Adding a negligible amount keeps the squares of far tails out of the slow subnormal range.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Square(Vector<double> error, Vector<double> weight)
    {
        Vector<double> scaled = Vector.MultiplyAddEstimate(error, weight, new Vector<double>(1e-150));
        return scaled * scaled;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SumOfSquares(ReadOnlySpan<double> error, ReadOnlySpan<double> weights)
    {
        int width = Vector<double>.Count;
        Vector<double> even = default,
            odd = default;
        int i = 0;
        for (; i <= error.Length - (2 * width); i += 2 * width)
        {
            even += Square(Load(error, i), Load(weights, i));
            odd += Square(Load(error, i + width), Load(weights, i + width));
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
