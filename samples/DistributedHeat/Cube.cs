using AdaptiveTimeStepping;

namespace DistributedHeat;

/// <summary>
/// u_t = Δu on the unit cube with zero walls and u = 1 at the start, by the seven-point scheme. This rank holds only
/// its own rows.
/// </summary>
internal sealed class Cube : IDisposable
{
    private const int StencilPoints = 7;

    private readonly int _cells;
    private readonly PetscOperator _stiffness;

    public Cube(PetscWorld world, int cells)
    {
        _cells = cells;
        _stiffness = AssembleOwnRows(world, cells);
        double[] initial = [.. Enumerable.Repeat(1.0, _stiffness.Size)];
        Problem = new LinearProblem(_stiffness, initial) { InnerProduct = world.InnerProduct };
    }

    public LinearProblem Problem { get; }

    /// <summary>
    /// This rank's part of the vector whose entry at node (i, j, k) is the product of the three factors; the nodes
    /// count from 1.
    /// </summary>
    public double[] Product(Func<int, double> factor)
    {
        int side = _cells - 1;
        double[] line = [.. Enumerable.Range(1, side).Select(factor)];
        IEnumerable<int> ownRows = Enumerable.Range(_stiffness.FirstRow, Problem.Size);
        return [.. ownRows.Select(row => line[row % side] * line[row / side % side] * line[row / side / side])];
    }

    /// <summary>
    /// The value at the centre. Every rank must call it, since the inner product sums over all of them.
    /// </summary>
    public double Centre(double[] state) => Problem.InnerProduct.Dot(state, Product(WeightAtCentre));

    public void Dispose() => _stiffness.Dispose();

    /// <summary>Compressed sparse rows, with the columns numbered over all ranks and x varying fastest.</summary>
    private static PetscOperator AssembleOwnRows(PetscWorld world, int cells)
    {
        int side = cells - 1;
        (int firstRow, int rowCount) = world.Share(side * side * side);
        int[] rowStarts = new int[rowCount + 1];
        int[] columns = new int[StencilPoints * rowCount];
        double[] values = new double[StencilPoints * rowCount];
        int[] strides = [1, side, side * side];
        int entries = 0;
        for (int i = 0; i < rowCount; i++)
        {
            int row = firstRow + i;
            Add(row, 6);
            foreach (int stride in strides)
            {
                // A neighbour on a wall is zero, and has no column.
                int place = row / stride % side;
                if (place > 0)
                {
                    Add(row - stride, -1);
                }

                if (place < side - 1)
                {
                    Add(row + stride, -1);
                }
            }

            rowStarts[i + 1] = entries;
        }

        return world.CreateOperator(rowStarts, columns, values, isSymmetric: true);

        void Add(int column, double weight)
        {
            columns[entries] = column;
            values[entries] = weight * cells * cells;
            entries++;
        }
    }

    // With an odd number of cells the centre lies between nodes, and is interpolated by cubics.
    private double WeightAtCentre(int node)
    {
        int halfCellsAway = Math.Abs((2 * node) - _cells);
        return halfCellsAway switch
        {
            0 => 1,
            1 => 9.0 / 16,
            3 => -1.0 / 16,
            _ => 0,
        };
    }
}
