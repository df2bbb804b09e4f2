using System.Numerics;
using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>The matrix and vectors of one multigrid level, with the red-black Gauss–Seidel smoother.</summary>
/// <remarks>
/// <para>
/// All arrays of a level share one layout, in which point (i, j, k) lies at Origin + i + j · Strides[1] +
/// k · Strides[2]. A periodic axis has a ghost plane at each end, which holds a copy of the plane at the other end.
/// Each axis is padded to an odd length, so that every stride is odd and a point's colour is the parity of its index.
/// </para>
/// <para>
/// A sweep is then one flat loop, over the padding too, where the diagonal is set to 1. A margin at each end of the
/// array lets it read whole vectors of neighbours without a check.
/// </para>
/// </remarks>
internal sealed unsafe class GridLevel<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Every level has three axes. Those that the grid lacks have one point.</summary>
    public const int Axes = 3;

    // The mask of the even lanes.
    private static readonly Vector<T> Red = Vector.Equals(
        Vector<T>.Zero,
        new Vector<T>([.. Enumerable.Range(0, Vector<T>.Count).Select(lane => T.CreateTruncating(lane % 2))])
    );

    // The strides, but 0 along an axis of one point, which has no neighbours.
    private readonly int[] _neighbourOffsets = new int[Axes];
    private readonly int[] _paddedShape = new int[Axes];

    // The padded grid runs from _margin to _end.
    private readonly int _margin;
    private readonly int _end;
    private readonly T[] _diagonal;

    public GridLevel(int[] shape, bool[] periodic, bool symmetric)
    {
        int size = 1;
        int firstPoint = 0;
        for (int axis = 0; axis < Axes; axis++)
        {
            int points = axis < shape.Length ? shape[axis] : 1;
            Shape[axis] = points;
            Periodic[axis] = points > 1 && periodic[axis];
            Strides[axis] = size;
            _neighbourOffsets[axis] = points > 1 ? size : 0;

            int ghostsPerEnd = Periodic[axis] ? 1 : 0;
            _paddedShape[axis] = (points + (2 * ghostsPerEnd)) | 1;
            firstPoint += ghostsPerEnd * size;
            size = checked(size * _paddedShape[axis]);
        }

        _margin = _neighbourOffsets.Max() + Vector<T>.Count;
        _end = _margin + size;
        Origin = _margin + firstPoint;
        _diagonal = NewArray();
        Array.Fill(_diagonal, T.One);
        RightHandSide = NewArray();
        Solution = NewArray();
        Residual = NewArray();
        Lower = Shape[2] > 1 ? [NewArray(), NewArray(), NewArray()] : [NewArray(), NewArray()];
        Upper = symmetric ? Lower : Array.ConvertAll(Lower, _ => NewArray());
    }

    public int[] Shape { get; } = new int[Axes];

    public bool[] Periodic { get; } = new bool[Axes];

    public int[] Strides { get; } = new int[Axes];

    /// <summary>The index of the first point.</summary>
    public int Origin { get; }

    /// <summary>The links, as in <see cref="StencilOperator"/>. The third axis has none if it has one point.</summary>
    public T[][] Lower { get; }

    public T[][] Upper { get; }

    public bool IsSymmetric => ReferenceEquals(Lower, Upper);

    public T[] RightHandSide { get; }

    /// <summary>These are needed only while the matrices are formed, so they borrow the right-hand side.</summary>
    public T[] ColumnSums => RightHandSide;

    public T[] Solution { get; }

    /// <summary>The result of <see cref="FormResidual"/>. The smoother uses it as scratch space.</summary>
    public T[] Residual { get; }

    public ReadOnlySpan<T> Diagonal => _diagonal;

    public double LeastDiagonal { get; private set; }

    /// <summary>The largest ratio of a column's links to its diagonal entry.</summary>
    public double Coupling { get; private set; }

    /// <summary>The number of lines along the first axis.</summary>
    public int Rows => Shape[1] * Shape[2];

    public int Size => Shape[0] * Rows;

    public int RowStart(int row) => Origin + (row % Shape[1] * Strides[1]) + (row / Shape[1] * Strides[2]);

    /// <summary>A zeroed array in the layout of this level.</summary>
    public T[] NewArray() => new T[_end + _margin];

    /// <summary>Completes the matrix from its links and column sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FormDiagonal()
    {
        for (int axis = 0; axis < Lower.Length; axis++)
        {
            FillGhosts(Lower[axis]);
            FillGhosts(Upper[axis]);
        }

        var least = new Vector<T>(T.PositiveInfinity);
        Vector<T> coupling = default;
        bool hasThirdAxis = Lower.Length == Axes;
        fixed (T* sums = ColumnSums)
        fixed (T* diagonal = _diagonal)
        fixed (T* lowerX = Lower[0])
        fixed (T* upperX = Upper[0])
        fixed (T* lowerY = Lower[1])
        fixed (T* upperY = Upper[1])
        fixed (T* lowerZ = Lower[^1])
        fixed (T* upperZ = Upper[^1])
        {
            for (int row = 0; row < Rows; row++)
            {
                nint start = RowStart(row);
                nint end = start + Shape[0];
                for (nint i = start; i < end; i += Vector<T>.Count)
                {
                    Vector<T> links = Vector.Load(lowerX + i) + Vector.Load(upperX + i - 1);
                    links = links + Vector.Load(lowerY + i) + Vector.Load(upperY + i - _neighbourOffsets[1]);
                    if (hasThirdAxis)
                    {
                        links += Vector.Load(lowerZ + i) + Vector.Load(upperZ + i - _neighbourOffsets[2]);
                    }

                    // The last vector of a row runs past its end.
                    Vector<T> isInRow = Vector.LessThan(Vector<T>.Indices, new Vector<T>(T.CreateTruncating(end - i)));
                    Vector<T> entry = Vector.Load(sums + i) - links;
                    Vector.Store(Vector.ConditionalSelect(isInRow, entry, Vector<T>.One), diagonal + i);
                    least = Vector.Min(least, Vector.ConditionalSelect(isInRow, entry, least));
                    coupling = Vector.MaxNative(coupling, isInRow & Vector.Abs(links / entry));
                }
            }
        }

        LeastDiagonal = double.PositiveInfinity;
        Coupling = 0;
        for (int lane = 0; lane < Vector<T>.Count; lane++)
        {
            LeastDiagonal = Math.Min(LeastDiagonal, double.CreateTruncating(least[lane]));
            Coupling = Math.Max(Coupling, double.CreateTruncating(coupling[lane]));
        }
    }

    /// <summary>Copies the end planes of each periodic axis to the ghost planes at the opposite ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillGhosts(T[] values)
    {
        for (int axis = 0; axis < Axes; axis++)
        {
            if (!Periodic[axis])
            {
                continue;
            }

            int stride = Strides[axis];
            int period = Shape[axis] * stride;
            for (int ghost = _margin; ghost < _end; ghost += stride * _paddedShape[axis])
            {
                int first = ghost + stride;
                values.AsSpan(ghost + period, stride).CopyTo(values.AsSpan(ghost));
                values.AsSpan(first, stride).CopyTo(values.AsSpan(first + period));
            }
        }
    }

    /// <summary>Relaxes the red points and then the black ones, from a zero guess.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PreSmooth()
    {
        // The neighbours of the red points are still zero, so those need only a division.
        Vector<T> red = Red;
        nint end = _end;
        fixed (T* rightHandSide = RightHandSide)
        fixed (T* diagonal = _diagonal)
        fixed (T* result = Residual)
        {
            for (nint i = _margin; i < end; i += Vector<T>.Count)
            {
                Vector<T> relaxed = Vector.Load(rightHandSide + i) / Vector.Load(diagonal + i);
                Vector.Store(Vector.ConditionalSelect(red, relaxed, Vector<T>.Zero), result + i);
            }
        }

        Sweep(Residual, colour: ~Red, Solution);
    }

    /// <summary>Relaxes in the opposite order, which keeps the cycle symmetric.</summary>
    public void PostSmooth()
    {
        Sweep(Solution, colour: ~Red, Residual);
        Sweep(Residual, colour: Red, Solution);
    }

    public void FormResidual() => Sweep(Solution, colour: Vector<T>.Zero, Residual);

    /// <summary>Relaxes the points of one colour and copies the others; with no colour, forms the residual.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(T[] source, Vector<T> colour, T[] target)
    {
        FillGhosts(source);
        bool relaxes = Vector.AsVectorByte(colour) != Vector<byte>.Zero;
        bool hasThirdAxis = Lower.Length == Axes;
        nint row = _neighbourOffsets[1];
        nint plane = _neighbourOffsets[2];
        fixed (T* x = source)
        fixed (T* result = target)
        fixed (T* rightHandSide = RightHandSide)
        fixed (T* diagonal = _diagonal)
        fixed (T* lowerX = Lower[0])
        fixed (T* upperX = Upper[0])
        fixed (T* lowerY = Lower[1])
        fixed (T* upperY = Upper[1])
        fixed (T* lowerZ = Lower[^1])
        fixed (T* upperZ = Upper[^1])
        {
            nint end = _end;
            for (nint i = _margin; i < end; i += Vector<T>.Count)
            {
                Vector<T> links = NeighbourTerms(lowerX, upperX, x, i, 1) + NeighbourTerms(lowerY, upperY, x, i, row);
                if (hasThirdAxis)
                {
                    links += NeighbourTerms(lowerZ, upperZ, x, i, plane);
                }

                Vector<T> rest = Vector.Load(rightHandSide + i) - links;
                Vector<T> value = relaxes
                    ? Vector.ConditionalSelect(colour, rest / Vector.Load(diagonal + i), Vector.Load(x + i))
                    : rest - (Vector.Load(diagonal + i) * Vector.Load(x + i));
                Vector.Store(value, result + i);
            }
        }
    }

    /// <summary>The terms of A x that come from the two neighbours along one axis, for the points from i on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> NeighbourTerms(T* lower, T* upper, T* x, nint i, nint offset) =>
        (Vector.Load(lower + i - offset) * Vector.Load(x + i - offset))
        + (Vector.Load(upper + i) * Vector.Load(x + i + offset));
}
