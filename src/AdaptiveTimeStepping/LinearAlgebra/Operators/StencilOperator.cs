using System.Numerics;
using System.Runtime.CompilerServices;
using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>
/// A matrix on a tensor grid that links each point with its neighbours along the axes. The first axis varies fastest.
/// Like <see cref="TridiagonalOperator"/>, it stores column sums in place of the diagonal.
/// </summary>
internal sealed class StencilOperator : LinearOperator
{
    /// <summary>A zero matrix, for its owner to fill.</summary>
    public StencilOperator(int[] shape, bool[] periodic, bool symmetric)
        : base(shape.Aggregate(1, (size, points) => checked(size * points)))
    {
        (Shape, Periodic) = (shape, periodic);
        Lower = Allocate(shape.Length, Size);
        Upper = symmetric ? Lower : Allocate(shape.Length, Size);
        ColumnSums = new double[Size];
    }

    /// <summary>The number of points along each axis.</summary>
    public int[] Shape { get; }

    public bool[] Periodic { get; }

    /// <summary>For each axis, entry (next(i), i). For the last point of a line, next is the first, and the entry is zero unless the axis is periodic.</summary>
    public double[][] Lower { get; }

    /// <summary>For each axis, entry (i, next(i)); the same arrays as <see cref="Lower"/> if symmetric.</summary>
    public double[][] Upper { get; }

    public double[] ColumnSums { get; }

    public override bool IsSymmetric => ReferenceEquals(Lower, Upper);

    internal override bool HasEntries => true;

    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        CheckSizes(x, result);
        System.Numerics.Tensors.TensorPrimitives.Multiply(ColumnSums, x, result);
        for (int axis = 0, stride = 1; axis < Shape.Length && Size > 0; stride *= Shape[axis++])
        {
            int block = stride * Shape[axis];
            AddFluxes(axis, 0, Size - stride, stride, x, result, skipsWraps: Periodic[axis] ? block : 0);
            for (int start = 0; Periodic[axis] && start < Size; start += block)
            {
                AddFluxes(axis, start + block - stride, start + block, stride - block, x, result, 0);
            }
        }
    }

    public bool IsOnGridOf(LinearOperator other) =>
        other is StencilOperator that
        && Shape.AsSpan().SequenceEqual(that.Shape)
        && Periodic.AsSpan().SequenceEqual(that.Periodic);

    internal override void WriteEntries(IEntrySink sink)
    {
        for (int i = 0; i < Size; i++)
        {
            sink.Add(i, i, ColumnSums[i]);
            for (int axis = 0, stride = 1; axis < Shape.Length; stride *= Shape[axis++])
            {
                bool isLast = i / stride % Shape[axis] == Shape[axis] - 1;
                if (!isLast || Periodic[axis])
                {
                    int next = i + stride - (isLast ? stride * Shape[axis] : 0);
                    sink.Add(next, i, Lower[axis][i]);
                    sink.Add(i, i, -Lower[axis][i]);
                    sink.Add(i, next, Upper[axis][i]);
                    sink.Add(next, next, -Upper[axis][i]);
                }
            }
        }
    }

    internal override bool HasSameEntries(LinearOperator other)
    {
        bool isSame = IsOnGridOf(other) && ColumnSums.AsSpan().SequenceEqual(((StencilOperator)other).ColumnSums);
        for (int axis = 0; isSame && axis < Shape.Length; axis++)
        {
            isSame =
                Lower[axis].AsSpan().SequenceEqual(((StencilOperator)other).Lower[axis])
                && Upper[axis].AsSpan().SequenceEqual(((StencilOperator)other).Upper[axis]);
        }

        return isSame;
    }

    private void AddFluxes(
        int axis,
        int from,
        int to,
        int offset,
        ReadOnlySpan<double> x,
        Span<double> result,
        int skipsWraps
    )
    {
        for (int start = from, block = skipsWraps > 0 ? skipsWraps : Size; start < to; start += block)
        {
            int count = Math.Min(skipsWraps > 0 ? block - offset : Size, to - start);
            AddFluxes(
                Lower[axis].AsSpan(start, count),
                Upper[axis].AsSpan(start, count),
                x.Slice(start, count),
                x.Slice(start + offset, count),
                result.Slice(start, count),
                result.Slice(start + offset, count)
            );
        }
    }

    // Neighbours are subtracted before the large entries multiply them. The two results may overlap, so they are written in turn.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private static void AddFluxes(
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        ReadOnlySpan<double> here,
        ReadOnlySpan<double> next,
        Span<double> resultHere,
        Span<double> resultNext
    )
    {
        Span<double> fluxes = stackalloc double[512];
        for (int start = 0; start < here.Length; start += fluxes.Length)
        {
            int count = Math.Min(fluxes.Length, here.Length - start),
                k = 0;
            for (; k <= count - Vector<double>.Count; k += Vector<double>.Count)
            {
                Vector<double> link = Load(upper, start + k),
                    value = Load(here, start + k);
                Vector<double> flux =
                    (link * (Load(next, start + k) - value)) + ((link - Load(lower, start + k)) * value);
                Store(flux, fluxes, k);
                Store(Load(resultHere, start + k) + flux, resultHere, start + k);
            }

            for (int i = start + k; k < count; k++, i++)
            {
                resultHere[i] += fluxes[k] = (upper[i] * (next[i] - here[i])) + ((upper[i] - lower[i]) * here[i]);
            }

            AddScaled(-1, fluxes[..count], resultNext.Slice(start, count));
        }
    }
}
