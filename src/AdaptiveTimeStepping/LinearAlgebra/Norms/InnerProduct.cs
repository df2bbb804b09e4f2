using System.Numerics;
using System.Numerics.Tensors;
using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>
/// The inner product Σ wᵢ xᵢ yᵢ of a problem, and the one place where sums over all unknowns are completed.
/// </summary>
/// <remarks>
/// When a process holds only its part of each vector, override <see cref="Sum"/>, <see cref="Max"/> and
/// <see cref="IsDistributed"/>. Override <see cref="Announce"/> too, so that a failure in one process ends the run in
/// all.
/// </remarks>
public class InnerProduct
{
    private readonly double[]? _weights;

    /// <summary>The Euclidean inner product.</summary>
    public InnerProduct() { }

    /// <summary>A weighted inner product. With cell sizes as weights its norm is the grid's L₂ norm.</summary>
    public InnerProduct(ReadOnlySpan<double> weights)
    {
        _weights = Require.FiniteCopy(weights);
        if (!weights.IsEmpty)
        {
            Require.NotNegative(TensorPrimitives.Min(weights), nameof(weights));
        }
    }

    /// <summary>Whether other processes hold parts of the vectors, and must keep in step with this one.</summary>
    /// <remarks>
    /// If so, a run calls <see cref="Sum"/> with no values after its setup and after each step, where a failure of
    /// another process can show. Nor does it retry after an exception that the others may not have met.
    /// </remarks>
    public virtual bool IsDistributed => false;

    /// <summary>The number of weights; null for the Euclidean product, which fits any size.</summary>
    internal int? Size => _weights?.Length;

    /// <summary>Σ wᵢ xᵢ yᵢ over all unknowns.</summary>
    public double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        Require.Size(y.Length, x.Length, nameof(y));
        if (_weights is null)
        {
            return EuclideanDot(x, y);
        }

        Require.Size(x.Length, _weights.Length, nameof(x));
        Vector<double> sums = default;
        int i = 0;
        for (; i <= x.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            sums += Load(_weights, i) * Load(x, i) * Load(y, i);
        }

        double sum = Vector.Sum(sums);
        for (; i < x.Length; i++)
        {
            sum += _weights[i] * x[i] * y[i];
        }

        return Total(sum);
    }

    /// <summary>√(Σ wᵢ xᵢ²) over all unknowns.</summary>
    public double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    /// <summary>Replaces each of this process's partial sums by the sum over all processes.</summary>
    public virtual void Sum(Span<double> values) { }

    /// <summary>Replaces each of this process's values by the largest over all processes.</summary>
    public virtual void Max(Span<double> values) { }

    /// <summary>Tells the other processes that this one has failed, so that they do not wait for it.</summary>
    /// <remarks>
    /// A run calls this once, just before it throws. Their current or next <see cref="Sum"/> or <see cref="Max"/> must
    /// then throw a <c>StepFailureException</c> with the cause <c>FailureCause.OtherProcess</c>. Their runs call this
    /// with that exception in turn, and it needs no passing on.
    /// </remarks>
    /// <param name="failure">The exception that ends this process's run.</param>
    public virtual void Announce(Exception failure) { }

    /// <summary>Waits for the other processes, and throws if one has failed.</summary>
    internal void Agree()
    {
        if (IsDistributed)
        {
            Sum([]);
        }
    }

    /// <summary>Σ xᵢ yᵢ over all unknowns, without the weights.</summary>
    internal double EuclideanDot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => Total(LocalDot(x, y));

    /// <summary>The sum over all processes.</summary>
    internal double Total(double partialSum)
    {
        Sum(new Span<double>(ref partialSum));
        return partialSum;
    }

    /// <summary>The largest value over all processes, with NaN counted as infinite.</summary>
    internal double Largest(double value)
    {
        value = double.IsNaN(value) ? double.PositiveInfinity : value;
        Max(new Span<double>(ref value));
        return value;
    }
}
