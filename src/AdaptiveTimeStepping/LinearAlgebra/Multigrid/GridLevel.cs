using System.Numerics;
using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// The matrix and vectors of one multigrid level, with the red-black smoother. Arrays are padded so that every stride is odd and
/// a periodic axis has a ghost plane at each end. A sweep is then one flat loop, in which colour is the parity of the index.
/// </summary>
internal sealed unsafe class GridLevel
{
    private readonly int[] _reach = new int[3];
    private readonly int[] _extents = new int[3];
    private readonly int _margin;
    private readonly int _end;
    private readonly double[] _diagonal;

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

        _margin = _reach.Max() + Vector<double>.Count;
        (Origin, _end) = (Origin + _margin, _margin + size);
        (_diagonal, Load, Solution, Scratch) = (NewArray(), NewArray(), NewArray(), NewArray());
        Lower = VectorMath.Allocate(Shape[2] > 1 ? 3 : 2, Load.Length);
        Upper = symmetric ? Lower : VectorMath.Allocate(Lower.Length, Load.Length);
        Array.Fill(_diagonal, 1);
    }

    public int[] Shape { get; }

    public bool[] Periodic { get; }

    public int[] Strides { get; } = new int[3];

    /// <summary>The index of the first point.</summary>
    public int Origin { get; }

    /// <summary>The links, as in <see cref="StencilOperator"/>.</summary>
    public double[][] Lower { get; }

    public double[][] Upper { get; }

    public bool IsSymmetric => ReferenceEquals(Lower, Upper);

    /// <summary>The right-hand side; while the matrices are being formed, the column sums.</summary>
    public double[] Load { get; }

    public double[] Solution { get; }

    public double[] Scratch { get; }

    /// <summary>The number of lines along the first axis.</summary>
    public int Rows => Shape[1] * Shape[2];

    public int RowStart(int row) => Origin + (row % Shape[1] * Strides[1]) + (row / Shape[1] * Strides[2]);

    public double[] NewArray() => new double[_end + _margin];

    public void Import(ReadOnlySpan<double> values, double[] target)
    {
        for (int row = 0; row < Rows; row++)
        {
            values.Slice(row * Shape[0], Shape[0]).CopyTo(target.AsSpan(RowStart(row)));
        }
    }

    public void Export(Span<double> values)
    {
        for (int row = 0; row < Rows; row++)
        {
            Solution.AsSpan(RowStart(row), Shape[0]).CopyTo(values[(row * Shape[0])..]);
        }
    }

    public void Assemble(double shift, LinearOperator mass, StencilOperator stiffness)
    {
        var linked = mass as StencilOperator;
        Assemble(shift, linked?.ColumnSums ?? ((DiagonalOperator)mass).Entries, stiffness.ColumnSums, Load);
        for (int axis = 0; axis < 3; axis++)
        {
            if (Shape[axis] > 1)
            {
                Assemble(shift, linked?.Lower[axis], stiffness.Lower[axis], Lower[axis]);
                if (!IsSymmetric)
                {
                    Assemble(shift, linked?.Upper[axis], stiffness.Upper[axis], Upper[axis]);
                }
            }
        }
    }

    /// <summary>Completes the matrix from its links and column sums.</summary>
    /// <returns>The largest ratio of a column's links to its diagonal entry; infinite if such an entry is not positive.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double FormDiagonal()
    {
        for (int axis = 0; axis < Lower.Length; axis++)
        {
            Wrap(Lower[axis]);
            Wrap(Upper[axis]);
        }

        double coupling = 0;
        for (int row = 0; row < Rows; row++)
        {
            int start = RowStart(row);
            Span<double> diagonal = _diagonal.AsSpan(start, Shape[0]);
            ReadOnlySpan<double> sums = Load.AsSpan(start, Shape[0]);
            sums.CopyTo(diagonal);
            for (int axis = 0; axis < Lower.Length; axis++)
            {
                VectorMath.Combine(1, diagonal, -1, Lower[axis].AsSpan(start), diagonal);
                VectorMath.Combine(1, diagonal, -1, Upper[axis].AsSpan(start - _reach[axis]), diagonal);
            }

            for (int i = 0; i < diagonal.Length; i++)
            {
                double links = Math.Abs(diagonal[i] - sums[i]);
                if (!(diagonal[i] > 0 && links <= coupling * diagonal[i]))
                {
                    coupling = diagonal[i] > 0 ? links / diagonal[i] : double.PositiveInfinity;
                }
            }
        }

        return coupling;
    }

    /// <summary>Fills the ghost planes of periodic axes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Wrap(double[] values)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            int stride = Strides[axis], period = Shape[axis] * stride;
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
        Vector<long> red = Colour(0);
        fixed (double* load = Load, diagonal = _diagonal, result = Scratch)
        {
            for (nint i = _margin, end = _end; i < end; i += Vector<double>.Count)
            {
                Vector.ConditionalSelect(red, Vector.Load(load + i) / Vector.Load(diagonal + i), Vector<double>.Zero).Store(result + i);
            }
        }

        Sweep(Scratch, Colour(1), Solution);
    }

    /// <summary>Relaxes in the opposite order, which keeps the cycle symmetric.</summary>
    public void SmoothBack()
    {
        Sweep(Solution, Colour(1), Scratch);
        Sweep(Scratch, Colour(0), Solution);
    }

    /// <summary>Leaves the residual in <see cref="Scratch"/>.</summary>
    public void FormResidual() => Sweep(Solution, Vector<long>.Zero, Scratch);

    private static Vector<long> Colour(long parity) => Vector.Equals(Vector<long>.Indices & Vector<long>.One, new Vector<long>(parity));

    private void Assemble(double shift, double[]? mass, double[] stiffness, double[] target)
    {
        for (int row = 0; row < Rows; row++)
        {
            VectorMath.Combine(mass is null ? 0 : shift, (mass ?? stiffness).AsSpan(row * Shape[0]), 1, stiffness.AsSpan(row * Shape[0]), target.AsSpan(RowStart(row), Shape[0]));
        }
    }

    /// <summary>Relaxes the points of one colour and copies the others; with no colour, forms the residual.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(double[] source, Vector<long> colour, double[] target)
    {
        Wrap(source);
        bool relaxes = colour != Vector<long>.Zero, isSolid = Lower.Length == 3;
        nint row = _reach[1], plane = _reach[2];
        fixed (double* x = source, result = target, load = Load, diagonal = _diagonal, west = Lower[0], east = Upper[0], south = Lower[1], north = Upper[1], below = Lower[^1], above = Upper[^1])
        {
            for (nint i = _margin, end = _end; i < end; i += Vector<double>.Count)
            {
                Vector<double> links = (Vector.Load(west + i - 1) * Vector.Load(x + i - 1)) + (Vector.Load(east + i) * Vector.Load(x + i + 1))
                    + ((Vector.Load(south + i - row) * Vector.Load(x + i - row)) + (Vector.Load(north + i) * Vector.Load(x + i + row)));
                if (isSolid)
                {
                    links += (Vector.Load(below + i - plane) * Vector.Load(x + i - plane)) + (Vector.Load(above + i) * Vector.Load(x + i + plane));
                }

                Vector<double> rest = Vector.Load(load + i) - links;
                (relaxes ? Vector.ConditionalSelect(colour, rest / Vector.Load(diagonal + i), Vector.Load(x + i)) : rest - (Vector.Load(diagonal + i) * Vector.Load(x + i))).Store(result + i);
            }
        }
    }
}
