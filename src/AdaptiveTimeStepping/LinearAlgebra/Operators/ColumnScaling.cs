using System.Diagnostics;
using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// Multiplies one of the library's matrices by a diagonal matrix from the right, in place of its last result.
/// </summary>
internal sealed class ColumnScaling
{
    private LinearOperator? _source;
    private LinearOperator? _result;

    public LinearOperator Of(LinearOperator matrix, double[] factors)
    {
        if (_result is null || matrix != _source)
        {
            _source = matrix;
            _result = Unsymmetric(matrix);
        }

        switch (matrix, _result)
        {
            case (DiagonalOperator from, DiagonalOperator to):
                TensorPrimitives.Multiply<double>(from.Entries, factors, to.Entries);
                break;
            case (TridiagonalOperator from, TridiagonalOperator to):
                TensorPrimitives.Multiply<double>(from.ColumnSums, factors, to.ColumnSums);
                TensorPrimitives.Multiply<double>(from.Lower, factors, to.Lower);
                ScaleUpper(from.Upper, factors, stride: 1, factors.Length, to.Upper);
                break;
            case (StencilOperator from, StencilOperator to):
                Scale(from, factors, to);
                break;
            case (SparseOperator from, SparseOperator to):
                Scale(from, factors, to);
                break;
        }

        return _result;
    }

    private static LinearOperator Unsymmetric(LinearOperator matrix) =>
        matrix switch
        {
            DiagonalOperator => new DiagonalOperator(matrix.Size),
            TridiagonalOperator line => new TridiagonalOperator(line.Size, symmetric: false, line.IsPeriodic),
            StencilOperator grid => new StencilOperator(grid.Shape, grid.Periodic, symmetric: false),
            SparseOperator rows => rows.Blank(isSymmetric: false),
            _ => throw new UnreachableException(),
        };

    private static void Scale(StencilOperator from, double[] factors, StencilOperator to)
    {
        TensorPrimitives.Multiply<double>(from.ColumnSums, factors, to.ColumnSums);
        int stride = 1;
        for (int axis = 0; axis < from.Shape.Length; axis++)
        {
            TensorPrimitives.Multiply<double>(from.Lower[axis], factors, to.Lower[axis]);
            ScaleUpper(from.Upper[axis], factors, stride, stride * from.Shape[axis], to.Upper[axis]);
            stride *= from.Shape[axis];
        }
    }

    private static void Scale(SparseOperator from, double[] factors, SparseOperator to)
    {
        ReadOnlySpan<int> columns = from.Columns;
        for (int k = 0; k < columns.Length; k++)
        {
            to.Entries[k] = from.Entries[k] * factors[columns[k]];
        }
    }

    /// <summary>An upper entry is in the column of the next point, which at the end of a line is the first.</summary>
    private static void ScaleUpper(double[] upper, double[] factors, int stride, int blockSize, double[] result)
    {
        int inner = blockSize - stride;
        for (int block = 0; block < upper.Length; block += blockSize)
        {
            Multiply(block, block + stride, inner);
            Multiply(block + inner, block, stride);
        }

        void Multiply(int row, int column, int count) =>
            TensorPrimitives.Multiply(
                upper.AsSpan(row, count),
                factors.AsSpan(column, count),
                result.AsSpan(row, count)
            );
    }
}
