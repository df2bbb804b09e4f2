using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>Gauss–Seidel sweeps that solve for all the fields of a node at once, and so stand any reaction.</summary>
internal sealed class BlockSmoother
{
    private readonly SparseRows _matrix;
    private readonly int[] _starts;

    // The inverse of each node's block, row by row, in equal shares of one array.
    private readonly double[] _inverses;
    private readonly int _mostFields;

    public BlockSmoother(SparseRows matrix, NodeBlocks blocks)
    {
        (_matrix, _starts) = (matrix, blocks.Starts);
        _mostFields = blocks.Fields.Max() + 1;
        _inverses = new double[checked(blocks.Count * _mostFields * _mostFields)];
        for (int node = 0; node < blocks.Count; node++)
        {
            Invert(node);
        }
    }

    /// <summary>Whether no block is singular.</summary>
    public bool IsUsable => VectorMath.IndexOfNonFinite(_inverses) < 0;

    /// <summary>A sweep forward and one backward make a symmetric cycle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sweep(double[] rightHandSide, double[] solution, bool isForward)
    {
        Span<double> residuals = stackalloc double[_mostFields];
        int nodes = _starts.Length - 1;
        for (int i = 0; i < nodes; i++)
        {
            int node = isForward ? i : nodes - 1 - i;
            (int first, int size) = (_starts[node], _starts[node + 1] - _starts[node]);
            for (int row = 0; row < size; row++)
            {
                residuals[row] = rightHandSide[first + row] - _matrix.Dot(first + row, solution);
            }

            ReadOnlySpan<double> inverse = InverseOf(node, size);
            for (int row = 0; row < size; row++)
            {
                double value = solution[first + row];
                for (int column = 0; column < size; column++)
                {
                    value += inverse[(row * size) + column] * residuals[column];
                }

                solution[first + row] = Math.Abs(value) < Subnormals.FlushLimit ? 0 : value;
            }
        }
    }

    private Span<double> InverseOf(int node, int size) =>
        _inverses.AsSpan(node * _mostFields * _mostFields, size * size);

    /// <summary>Gauss–Jordan elimination in place. Diffusion and storage put the pivots on the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Invert(int node)
    {
        (int first, int size) = (_starts[node], _starts[node + 1] - _starts[node]);
        Span<double> block = InverseOf(node, size);
        for (int row = 0; row < size; row++)
        {
            for (int k = _matrix.Starts[first + row]; k < _matrix.Starts[first + row + 1]; k++)
            {
                if (_matrix.Columns[k] - first is >= 0 and int column && column < size)
                {
                    block[(row * size) + column] = _matrix.Values[k];
                }
            }
        }

        for (int pivot = 0; pivot < size; pivot++)
        {
            Span<double> pivotRow = block.Slice(pivot * size, size);
            double reciprocal = 1 / pivotRow[pivot];
            pivotRow[pivot] = 1;
            foreach (ref double entry in pivotRow)
            {
                entry *= reciprocal;
            }

            for (int row = 0; row < size; row++)
            {
                if (row != pivot)
                {
                    double factor = block[(row * size) + pivot];
                    block[(row * size) + pivot] = 0;
                    VectorMath.AddScaled(-factor, pivotRow, block.Slice(row * size, size));
                }
            }
        }
    }
}
