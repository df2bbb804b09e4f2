using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// A x for a matrix whose large entries nearly cancel, as those of a stiff coupling do. Sparse rows are summed in twice
/// the precision, and a sum of matrices term by term, so that what the small entries add is not rounded away.
/// </summary>
internal sealed class PreciseProduct(int size)
{
    private readonly double[] _remainders = new double[size];
    private double[]? _plainProduct;

    public void Apply(LinearOperator matrix, ReadOnlySpan<double> x, Span<double> result)
    {
        result.Clear();
        Array.Clear(_remainders);
        Add(1, matrix, x, result);
        TensorPrimitives.Add(result, _remainders, result);
    }

    private void Add(double weight, LinearOperator matrix, ReadOnlySpan<double> x, Span<double> sums)
    {
        switch (matrix)
        {
            case SparseOperator { Summands: { } summands }:
                foreach ((double factor, LinearOperator summand) in summands)
                {
                    Add(weight * factor, summand, x, sums);
                }

                break;
            case SparseOperator sparse:
                AddRows(weight, sparse, x, sums);
                break;
            default:
                // The matrices of a line and of a grid take differences before they multiply, which is as good.
                _plainProduct ??= new double[size];
                matrix.Apply(x, _plainProduct);
                for (int row = 0; row < size; row++)
                {
                    Compensated.AddProduct(weight, _plainProduct[row], ref sums[row], ref _remainders[row]);
                }

                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRows(double weight, SparseOperator matrix, ReadOnlySpan<double> x, Span<double> sums)
    {
        ReadOnlySpan<int> starts = matrix.RowStarts;
        ReadOnlySpan<int> columns = matrix.Columns;
        double[] entries = matrix.Entries;
        for (int row = 0; row < size; row++)
        {
            double sum = 0;
            double remainder = 0;
            for (int k = starts[row]; k < starts[row + 1]; k++)
            {
                Compensated.AddProduct(entries[k], x[columns[k]], ref sum, ref remainder);
            }

            _remainders[row] += weight * remainder;
            Compensated.AddProduct(weight, sum, ref sums[row], ref _remainders[row]);
        }
    }
}
