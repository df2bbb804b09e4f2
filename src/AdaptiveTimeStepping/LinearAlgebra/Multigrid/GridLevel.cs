using System.Numerics;
using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// The matrix and vectors of one multigrid level, with the red-black smoother. Arrays are padded so that every stride is odd and
/// a periodic axis has a ghost plane at each end. A sweep is then one flat loop, in which colour is the parity of the index.
/// </summary>
internal sealed unsafe class GridLevel<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly Vector<T> Red = Vector.Equals(
        Vector<T>.Zero,
        new Vector<T>([.. Enumerable.Range(0, Vector<T>.Count).Select(lane => T.CreateTruncating(lane % 2))])
    );

    private readonly int[] _reach = new int[3];
    private readonly int[] _extents = new int[3];
    private readonly int _margin;
    private readonly int _end;
    private readonly T[] _diagonal;

    public GridLevel(int[] shape, bool[] periodic, bool symmetric)
    {
        (Shape, Periodic) = (shape[..3], periodic[..3]);
        int size = 1;
        for (int axis = 0; axis < 3; axis++)
        {
            Periodic[axis] &= Shape[axis] > 1;
            _extents[axis] = (Shape[axis] + (Periodic[axis] ? 2 : 0)) | 1;
            (Strides[axis], _reach[axis]) = (size, Shape[axis] > 1 ? size : 0);
            Origin += Periodic[axis] ? size : 0;
            size = checked(size * _extents[axis]);
        }

        _margin = _reach.Max() + Vector<T>.Count;
        (Origin, _end) = (Origin + _margin, _margin + size);
        (_diagonal, Load, Solution, Scratch) = (NewArray(), NewArray(), NewArray(), NewArray());
        Lower = Shape[2] > 1 ? [NewArray(), NewArray(), NewArray()] : [NewArray(), NewArray()];
        Upper = symmetric ? Lower : Array.ConvertAll(Lower, _ => NewArray());
        Array.Fill(_diagonal, T.One);
    }

    public int[] Shape { get; }

    public bool[] Periodic { get; }

    public int[] Strides { get; } = new int[3];

    /// <summary>The index of the first point.</summary>
    public int Origin { get; }

    /// <summary>The links, as in <see cref="StencilOperator"/>.</summary>
    public T[][] Lower { get; }

    public T[][] Upper { get; }

    public bool IsSymmetric => ReferenceEquals(Lower, Upper);

    /// <summary>The right-hand side; while the matrices are being formed, the column sums.</summary>
    public T[] Load { get; }

    public T[] Solution { get; }

    public T[] Scratch { get; }

    public double LeastDiagonal { get; private set; }

    /// <summary>The largest ratio of a column's links to its diagonal entry.</summary>
    public double Coupling { get; private set; }

    /// <summary>The number of lines along the first axis.</summary>
    public int Rows => Shape[1] * Shape[2];

    public int RowStart(int row) => Origin + (row % Shape[1] * Strides[1]) + (row / Shape[1] * Strides[2]);

    public T[] NewArray() => new T[_end + _margin];

    /// <summary>Completes the matrix from its links and column sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FormDiagonal()
    {
        for (int axis = 0; axis < Lower.Length; axis++)
        {
            Wrap(Lower[axis]);
            Wrap(Upper[axis]);
        }

        Vector<T> least = new(T.PositiveInfinity),
            coupling = default;
        fixed (
            T* sums = Load,
                diagonal = _diagonal,
                west = Lower[0],
                east = Upper[0],
                south = Lower[1],
                north = Upper[1],
                below = Lower[^1],
                above = Upper[^1]
        )
        {
            for (int row = 0; row < Rows; row++)
            {
                for (nint i = RowStart(row), end = i + Shape[0]; i < end; i += Vector<T>.Count)
                {
                    Vector<T> links =
                        Vector.Load(west + i)
                        + Vector.Load(east + i - 1)
                        + Vector.Load(south + i)
                        + Vector.Load(north + i - _reach[1]);
                    links += Lower.Length == 3 ? Vector.Load(below + i) + Vector.Load(above + i - _reach[2]) : default;
                    Vector<T> entry = Vector.Load(sums + i) - links,
                        isPoint = Vector.LessThan(Vector<T>.Indices, new Vector<T>(T.CreateTruncating(end - i)));
                    Vector.ConditionalSelect(isPoint, entry, Vector<T>.One).Store(diagonal + i);
                    least = Vector.Min(least, Vector.ConditionalSelect(isPoint, entry, least));
                    coupling = Vector.MaxNative(coupling, isPoint & Vector.Abs(links / entry));
                }
            }
        }

        (LeastDiagonal, Coupling) = (double.PositiveInfinity, 0);
        for (int lane = 0; lane < Vector<T>.Count; lane++)
        {
            (LeastDiagonal, Coupling) = (
                Math.Min(LeastDiagonal, double.CreateTruncating(least[lane])),
                Math.Max(Coupling, double.CreateTruncating(coupling[lane]))
            );
        }
    }

    /// <summary>Fills the ghost planes of periodic axes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Wrap(T[] values)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            int stride = Strides[axis],
                period = Shape[axis] * stride;
            for (int ghost = _margin; Periodic[axis] && ghost < _end; ghost += stride * _extents[axis])
            {
                values.AsSpan(ghost + period, stride).CopyTo(values.AsSpan(ghost));
                values.AsSpan(ghost + stride, stride).CopyTo(values.AsSpan(ghost + stride + period));
            }
        }
    }

    /// <summary>Relaxes the red points and then the black ones, from a zero guess.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SmoothFromZero()
    {
        Vector<T> red = Red;
        fixed (
            T* load = Load,
                diagonal = _diagonal,
                result = Scratch
        )
        {
            for (nint i = _margin, end = _end; i < end; i += Vector<T>.Count)
            {
                Vector
                    .ConditionalSelect(red, Vector.Load(load + i) / Vector.Load(diagonal + i), Vector<T>.Zero)
                    .Store(result + i);
            }
        }

        Sweep(Scratch, ~Red, Solution);
    }

    /// <summary>Relaxes in the opposite order, which keeps the cycle symmetric.</summary>
    public void SmoothBack()
    {
        Sweep(Solution, ~Red, Scratch);
        Sweep(Scratch, Red, Solution);
    }

    /// <summary>Leaves the residual in <see cref="Scratch"/>.</summary>
    public void FormResidual() => Sweep(Solution, Vector<T>.Zero, Scratch);

    /// <summary>Relaxes the points of one colour and copies the others; with no colour, forms the residual.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(T[] source, Vector<T> colour, T[] target)
    {
        Wrap(source);
        bool relaxes = Vector.AsVectorByte(colour) != Vector<byte>.Zero,
            isSolid = Lower.Length == 3;
        nint row = _reach[1],
            plane = _reach[2];
        fixed (
            T* x = source,
                result = target,
                load = Load,
                diagonal = _diagonal,
                west = Lower[0],
                east = Upper[0],
                south = Lower[1],
                north = Upper[1],
                below = Lower[^1],
                above = Upper[^1]
        )
        {
            for (nint i = _margin, end = _end; i < end; i += Vector<T>.Count)
            {
                Vector<T> links =
                    (Vector.Load(west + i - 1) * Vector.Load(x + i - 1))
                    + (Vector.Load(east + i) * Vector.Load(x + i + 1))
                    + (
                        (Vector.Load(south + i - row) * Vector.Load(x + i - row))
                        + (Vector.Load(north + i) * Vector.Load(x + i + row))
                    );
                if (isSolid)
                {
                    links +=
                        (Vector.Load(below + i - plane) * Vector.Load(x + i - plane))
                        + (Vector.Load(above + i) * Vector.Load(x + i + plane));
                }

                Vector<T> rest = Vector.Load(load + i) - links;
                (
                    relaxes
                        ? Vector.ConditionalSelect(colour, rest / Vector.Load(diagonal + i), Vector.Load(x + i))
                        : rest - (Vector.Load(diagonal + i) * Vector.Load(x + i))
                ).Store(result + i);
            }
        }
    }
}
