using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>
/// The weighted root-mean-square norm of a run, √(mean (eᵢ / (absolute + relative · |uᵢ|))²), where u is the state last
/// attempted. With several fields, the mean is taken in each and then over them. Under
/// <see cref="ToleranceNorm.Maximum"/> it is the largest of those quotients. An error of norm 1 uses up the tolerances.
/// </summary>
public sealed class ErrorNorm
{
    // With no absolute tolerance given, entries below this share of the largest value so far are not resolved
    // relatively.
    private const double SmallShare = 0.01;

    // The rounding that a field may take over from the largest of the others, as a share of that one's size.
    private const double SharedRounding = 1e3 * Epsilon;

    // Keeps the weights finite while a field is zero.
    private const double LeastTolerance = 1e-300;

    // Adding this negligible amount keeps the squares of far tails out of the slow subnormal range.
    private const double SubnormalGuard = 1e-150;

    // The entries of a combination that are held on the stack at a time.
    private const int BlockSize = 512;

    private readonly InnerProduct _innerProduct;
    private readonly Tolerances _tolerances;
    private readonly FieldLayout _layout;
    private readonly double[]? _byComponent;
    private readonly double _leastByComponent;

    // For each unknown, the factor by which its error enters the sum of squares.
    private readonly double[] _weights;

    // For each field: √(fields × its unknowns), which turns the sum into the mean of means; its absolute tolerance;
    // its largest magnitude in the state last weighed; and its largest magnitude so far.
    private readonly double[] _rootCounts;
    private readonly double[] _absolutes;
    private readonly double[] _magnitudes;
    private readonly double[] _scales;
    private double[]? _sizes;

    internal ErrorNorm(int size, InnerProduct innerProduct, Tolerances tolerances, FieldLayout layout)
    {
        _innerProduct = innerProduct;
        _tolerances = tolerances;
        _layout = layout;
        _byComponent = tolerances.ByComponent?.ToArray();
        if (_byComponent is not null)
        {
            double leastHere = _byComponent.DefaultIfEmpty(double.MaxValue).Min();
            _leastByComponent = -innerProduct.Largest(-leastHere);
        }

        _weights = new double[size];
        _rootCounts = Array.ConvertAll(layout.Sizes, count => IsMaximum ? 1 : Math.Sqrt(layout.Count * count));
        _absolutes = new double[layout.Count];
        _magnitudes = new double[layout.Count];
        _scales = new double[layout.Count];
    }

    internal double RelativeTolerance => _tolerances.Relative;

    /// <summary>The largest magnitude of any unknown so far.</summary>
    internal double LargestSoFar => MaxMagnitude(_scales);

    /// <summary>The largest magnitude of each field so far.</summary>
    internal Span<double> Scales => _scales;

    /// <summary>Whether every unknown must meet its own tolerance.</summary>
    internal bool IsMaximum => _tolerances.Norm == ToleranceNorm.Maximum;

    /// <summary>By how much the problem may amplify an error before the run ends, if that is known to matter.</summary>
    internal double Amplification { get; set; } = 1;

    /// <summary>
    /// If set, values down to this share of a field's largest are resolved relatively, whatever the absolute tolerance.
    /// </summary>
    internal double? ResolvedShare { get; set; }

    /// <summary>If set, turns a state into the sizes that the relative tolerance applies to.</summary>
    internal Action<ReadOnlySpan<double>, Span<double>>? WriteSizes { get; set; }

    /// <summary>The smallest error that matters, as a share of the solution's size.</summary>
    internal double Resolution
    {
        get
        {
            double least = RelativeTolerance;
            for (int i = 0; i < _scales.Length; i++)
            {
                double absolute = _byComponent is null ? _tolerances.AbsoluteOf(i) ?? 0 : _leastByComponent;
                double absoluteShare = absolute > 0 ? absolute / _scales[i] : 0;
                least = Math.Min(least, (SmallShare * RelativeTolerance) + absoluteShare);
            }

            return least / Amplification;
        }
    }

    /// <summary>
    /// Whether a field can be an algebraic combination of others, and so no more accurate than their rounding.
    /// </summary>
    internal bool SharesRounding { get; set; }

    internal bool HasAbsolute => _tolerances.HasAbsolute;

    /// <summary>False while a field is zero and no absolute tolerance is given, so that no error is small.</summary>
    internal bool HasScale => _tolerances.HasAbsolute || !_scales.AsSpan().Contains(0);

    /// <summary>The largest magnitude of a field so far, and its absolute tolerance.</summary>
    internal (double Size, double AbsoluteTolerance) ScaleOf(int field) => (_scales[field], _absolutes[field]);

    internal int FieldOf(int unknown) => _layout.Count == 1 ? 0 : _layout.Fields[unknown];

    /// <summary>The norm of an error vector.</summary>
    public double Of(ReadOnlySpan<double> error)
    {
        Require.Size(error.Length, _weights.Length, nameof(error));
        return Complete(Include(0, error, _weights));
    }

    /// <summary>The norm of Σ weights[j] · vectors[j], which is never stored.</summary>
    [SkipLocalsInit]
    internal double Of(ReadOnlySpan<double> weights, ReadOnlySpan<double[]> vectors)
    {
        Span<double> buffer = stackalloc double[BlockSize];
        double partial = 0;
        for (int offset = 0; offset < _weights.Length; offset += BlockSize)
        {
            Span<double> block = buffer[..Math.Min(BlockSize, _weights.Length - offset)];
            Combine(weights, vectors, block, offset);
            partial = Include(partial, block, _weights.AsSpan(offset, block.Length));
        }

        return Complete(partial);
    }

    /// <summary>The norms of three combinations of the same vectors, in one pass.</summary>
    /// <param name="weights">Those of the first combination, then the second, then the third.</param>
    /// <param name="vectors">The vectors.</param>
    /// <param name="norms">Receives the three norms.</param>
    /// <param name="kept">Receives the first combination itself, unless it is empty.</param>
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

        if (IsMaximum)
        {
            OfThreeInTurn(weights, vectors, norms, kept);
            return;
        }

        int done = SumThreeSquaresInBlocks(weights, vectors, norms, kept);
        Span<double> rest = stackalloc double[_weights.Length - done];
        for (int k = 0; k < 3; k++)
        {
            Combine(weights.Slice(k * vectors.Length, vectors.Length), vectors, rest, done);
            if (k == 0 && !kept.IsEmpty)
            {
                rest.CopyTo(kept[done..]);
            }

            norms[k] += SumOfSquares(rest, _weights.AsSpan(done));
        }

        _innerProduct.Sum(norms[..3]);
        TensorPrimitives.Sqrt(norms[..3], norms);
    }

    /// <summary>Measures errors against <paramref name="state"/> from now on.</summary>
    /// <param name="state">The state.</param>
    /// <param name="isCredible">False for a trial state that may be far off, which must not set a scale.</param>
    /// <returns>False if the state is not finite.</returns>
    internal bool Weigh(ReadOnlySpan<double> state, bool isCredible = true)
    {
        if (WriteSizes is not null)
        {
            _sizes ??= new double[state.Length];
            WriteSizes(state, _sizes);
            state = _sizes;
        }

        _layout.Magnitudes(state, _magnitudes);
        if (double.IsInfinity(_magnitudes[0]))
        {
            return false;
        }

        UpdateAbsoluteTolerances(isCredible);
        if (_layout.Count == 1 && _byComponent is null)
        {
            WeighAlike(state, _rootCounts[0] * _absolutes[0], _rootCounts[0] * RelativeTolerance, _weights);
        }
        else
        {
            WeighEach(state);
        }

        return true;
    }

    /// <summary>
    /// The same for an iterate, which gives a field at rest a scale only until the next state is weighed.
    /// </summary>
    internal void WeighIterate(ReadOnlySpan<double> state)
    {
        using var scales = new Borrowed(_scales.Length);
        _scales.CopyTo(scales.Span);
        Weigh(state);
        if (SharesRounding)
        {
            // The rounding that is shared comes from the scales that the first pass has set.
            Weigh(state);
        }

        scales.Span.CopyTo(_scales);
    }

    /// <summary>A norm with the same tolerances that has seen no state.</summary>
    internal ErrorNorm Fresh() => new(_weights.Length, _innerProduct, _tolerances, _layout);

    /// <summary>Makes each field's largest value so far at least a share of that in another norm.</summary>
    internal void RaiseScales(ErrorNorm other, double share)
    {
        SharesRounding = other.SharesRounding;
        for (int field = 0; field < _scales.Length; field++)
        {
            _scales[field] = Math.Max(_scales[field], share * other._scales[field]);
        }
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
            Vector<double> tolerance = new Vector<double>(absolute) + (relative * Vector.Abs(Load(state, i)));
            Store(Vector<double>.One / tolerance, weights, i);
        }

        for (; i < state.Length; i++)
        {
            weights[i] = 1 / (absolute + (relative * Math.Abs(state[i])));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Square(Vector<double> error, Vector<double> weight)
    {
        Vector<double> scaled = Vector.MultiplyAddEstimate(error, weight, new Vector<double>(SubnormalGuard));
        return scaled * scaled;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SumOfSquares(ReadOnlySpan<double> error, ReadOnlySpan<double> weights)
    {
        int width = Vector<double>.Count;
        Vector<double> even = default;
        Vector<double> odd = default;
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

    private static double LargestProduct(ReadOnlySpan<double> error, ReadOnlySpan<double> weights)
    {
        Vector<double> largestByLane = default;
        int i = 0;
        for (; i <= error.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            largestByLane = Vector.Max(largestByLane, Vector.Abs(Load(error, i) * Load(weights, i)));
        }

        double largest = 0;
        for (; i < error.Length; i++)
        {
            largest = Math.Max(largest, Math.Abs(error[i] * weights[i]));
        }

        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            largest = Math.Max(largest, largestByLane[lane]);
        }

        return largest;
    }

    /// <summary>Takes more entries into a partial result, which is a maximum or a sum of squares.</summary>
    private double Include(double partial, ReadOnlySpan<double> error, ReadOnlySpan<double> weights) =>
        IsMaximum ? Math.Max(partial, LargestProduct(error, weights)) : partial + SumOfSquares(error, weights);

    /// <summary>The norm, from this process's partial result.</summary>
    private double Complete(double partial) =>
        IsMaximum ? _innerProduct.Largest(partial) : Math.Sqrt(_innerProduct.Total(partial));

    private void OfThreeInTurn(
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double[]> vectors,
        Span<double> norms,
        Span<double> kept
    )
    {
        for (int k = 0; k < 3; k++)
        {
            norms[k] = Of(weights.Slice(k * vectors.Length, vectors.Length), vectors);
        }

        if (!kept.IsEmpty)
        {
            Combine(weights[..vectors.Length], vectors, kept);
        }
    }

    /// <summary>Sums over whole blocks of the widest vectors, and returns how many unknowns that covers.</summary>
    private int SumThreeSquaresInBlocks(
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double[]> vectors,
        Span<double> sums,
        Span<double> kept
    )
    {
        if (Vector512.IsHardwareAccelerated)
        {
            return BlockPasses<Lanes512>.ThreeSquares(weights, vectors, _weights, sums, kept);
        }

        return Vector256.IsHardwareAccelerated
            ? BlockPasses<Lanes256>.ThreeSquares(weights, vectors, _weights, sums, kept)
            : BlockPasses<Lanes128>.ThreeSquares(weights, vectors, _weights, sums, kept);
    }

    private void UpdateAbsoluteTolerances(bool isCredible)
    {
        double noise = SharesRounding && _scales.Length > 1 ? SharedRounding * MaxMagnitude(_scales) : 0;
        for (int field = 0; field < _scales.Length; field++)
        {
            // A field at rest has no size of its own. The first attempt that moves it gives it one, even if that is
            // rejected.
            if (isCredible && _scales[field] < Epsilon * _magnitudes[field])
            {
                _scales[field] = _magnitudes[field];
            }

            double automatic = Math.Max(SmallShare * RelativeTolerance * _scales[field], noise);
            double absolute = _tolerances.AbsoluteOf(field) ?? automatic;
            if (ResolvedShare is { } share && _scales[field] > 0)
            {
                double resolved = Math.Max(share * RelativeTolerance, SharedRounding) * _scales[field];
                absolute = Math.Min(absolute, Math.Max(resolved, noise));
            }

            _absolutes[field] = Math.Max(absolute, LeastTolerance);
        }
    }

    private void WeighEach(ReadOnlySpan<double> state)
    {
        for (int i = 0; i < state.Length; i++)
        {
            int field = FieldOf(i);
            double absolute = _byComponent?[i] ?? _absolutes[field];
            double tolerance = absolute + (RelativeTolerance * Math.Abs(state[i]));
            _weights[i] = 1 / (_rootCounts[field] * tolerance);
        }
    }
}
