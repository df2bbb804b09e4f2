using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>
/// A matrix on a tensor grid that links each point with its neighbours along the axes. The first axis varies fastest.
/// Like <see cref="TridiagonalOperator"/>, it stores column sums in place of the diagonal.
/// </summary>
internal sealed class StencilOperator : LinearOperator
{
    // The fluxes that are held on the stack at a time: 4 KiB, which stays in the first-level cache.
    private const int FluxBlock = 512;

    /// <summary>A zero matrix, for its owner to fill.</summary>
    public StencilOperator(int[] shape, bool[] periodic, bool symmetric)
        : base(shape.Aggregate(1, (size, points) => checked(size * points)))
    {
        Shape = shape;
        Periodic = periodic;
        Lower = Allocate(shape.Length, Size);
        Upper = symmetric ? Lower : Allocate(shape.Length, Size);
        ColumnSums = new double[Size];
    }

    /// <summary>The number of points along each axis.</summary>
    public int[] Shape { get; }

    public bool[] Periodic { get; }

    /// <summary>
    /// For each axis, entry (next(i), i). For the last point of a line, next is the first, and the entry is zero
    /// unless the axis is periodic.
    /// </summary>
    public double[][] Lower { get; }

    /// <summary>For each axis, entry (i, next(i)); the same arrays as <see cref="Lower"/> if symmetric.</summary>
    public double[][] Upper { get; }

    public double[] ColumnSums { get; }

    public override bool IsSymmetric => ReferenceEquals(Lower, Upper);

    public override bool HasEntries => true;

    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        CheckSizes(x, result);
        if (Size == 0)
        {
            return;
        }

        TensorPrimitives.Multiply(ColumnSums, x, result);
        int stride = 1;
        for (int axis = 0; axis < Shape.Length; axis++)
        {
            if (Periodic[axis])
            {
                AddPeriodicFluxes(axis, stride, x, result);
            }
            else
            {
                // The links from the end of one line to the start of another are zero, so one sweep takes all lines.
                AddFluxes(axis, 0, Size - stride, stride, x, result);
            }

            stride *= Shape[axis];
        }
    }

    public override void WriteEntries(IEntrySink sink)
    {
        Require.NotNull(sink);
        for (int i = 0; i < Size; i++)
        {
            sink.Add(i, i, ColumnSums[i]);
            int stride = 1;
            for (int axis = 0; axis < Shape.Length; axis++)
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

                stride *= Shape[axis];
            }
        }
    }

    public override bool HasSameEntries(LinearOperator other)
    {
        if (other is not StencilOperator that || !IsOnGridOf(that))
        {
            return false;
        }

        return ColumnSums.AsSpan().SequenceEqual(that.ColumnSums)
            && AreEqual(Lower, that.Lower)
            && AreEqual(Upper, that.Upper);
    }

    public bool IsOnGridOf(LinearOperator other) =>
        other is StencilOperator that
        && Shape.AsSpan().SequenceEqual(that.Shape)
        && Periodic.AsSpan().SequenceEqual(that.Periodic);

    private static bool AreEqual(double[][] links, double[][] others)
    {
        for (int axis = 0; axis < links.Length; axis++)
        {
            if (!links[axis].AsSpan().SequenceEqual(others[axis]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Adds the fluxes within the lines of a periodic axis, and then those that wrap around.</summary>
    private void AddPeriodicFluxes(int axis, int stride, ReadOnlySpan<double> x, Span<double> result)
    {
        // A block holds whole lines, interleaved. Its last `stride` points are their ends.
        int block = stride * Shape[axis];
        int inner = block - stride;
        for (int start = 0; start < Size; start += block)
        {
            AddFluxes(axis, start, inner, stride, x, result);
        }

        for (int start = 0; start < Size; start += block)
        {
            AddFluxes(axis, start + inner, stride, -inner, x, result);
        }
    }

    /// <summary>Adds the fluxes from consecutive points to those <paramref name="offset"/> further on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private void AddFluxes(int axis, int first, int points, int offset, ReadOnlySpan<double> x, Span<double> result)
    {
        ReadOnlySpan<double> lower = Lower[axis].AsSpan(first, points);
        ReadOnlySpan<double> upper = Upper[axis].AsSpan(first, points);
        ReadOnlySpan<double> here = x.Slice(first, points);
        ReadOnlySpan<double> next = x.Slice(first + offset, points);
        Span<double> resultHere = result.Slice(first, points);
        Span<double> resultNext = result.Slice(first + offset, points);

        // Neighbours are subtracted before the large entries multiply them.
        // The two results may overlap, so they are written in turn.
        Span<double> fluxes = stackalloc double[FluxBlock];
        for (int start = 0; start < points; start += FluxBlock)
        {
            int count = Math.Min(FluxBlock, points - start);
            int k = 0;
            for (; k <= count - Vector<double>.Count; k += Vector<double>.Count)
            {
                int i = start + k;
                Vector<double> link = Load(upper, i);
                Vector<double> value = Load(here, i);
                Vector<double> flux = (link * (Load(next, i) - value)) + ((link - Load(lower, i)) * value);
                Store(flux, fluxes, k);
                Store(Load(resultHere, i) + flux, resultHere, i);
            }

            for (; k < count; k++)
            {
                int i = start + k;
                double flux = (upper[i] * (next[i] - here[i])) + ((upper[i] - lower[i]) * here[i]);
                fluxes[k] = flux;
                resultHere[i] += flux;
            }

            AddScaled(-1, fluxes[..count], resultNext.Slice(start, count));
        }
    }
}
