using System.Numerics;
using System.Numerics.Tensors;
using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>
/// The inner product Σ wᵢ xᵢ yᵢ of a problem, and the one place where sums over all unknowns are completed.
/// When a process holds only its part of each vector, override <see cref="Sum"/> and <see cref="Max"/>.
/// </summary>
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
    internal virtual bool IsDistributed => false;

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

    /// <summary>Waits for the other processes, and throws if one has failed.</summary>
    internal void Agree()
    {
        if (IsDistributed)
        {
            Sum([]);
        }
    }

    /// <summary>Tells the other processes that this one has failed, so that their next sum throws and does not wait.</summary>
    internal virtual void Announce(Exception failure) { }

    /// <summary>Σ xᵢ yᵢ over all unknowns, without the weights.</summary>
    internal double EuclideanDot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => Total(LocalDot(x, y));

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
