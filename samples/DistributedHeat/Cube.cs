using AdaptiveTimeStepping;

namespace DistributedHeat;

/// <summary>u_t = Δu on the unit cube with zero walls and u = 1 at the start, by the seven-point scheme. This rank holds only its own rows.</summary>
internal sealed class Cube : IDisposable
{
    private readonly int _cells;
    private readonly PetscOperator _stiffness;

    public Cube(PetscWorld world, int cells)
    {
        _cells = cells;
        int side = cells - 1;
        (int first, int count) = world.Share(side * side * side);
        int[] starts = new int[count + 1],
            columns = new int[7 * count];
        double[] values = new double[columns.Length];
        for (int local = 0, k = 0; local < count; starts[++local] = k)
        {
            int row = first + local;
            (columns[k], values[k++]) = (row, 6.0 * cells * cells);
            foreach (int stride in (ReadOnlySpan<int>)[1, side, side * side])
            {
                foreach (int step in (ReadOnlySpan<int>)[-1, 1])
                {
                    if ((uint)((row / stride % side) + step) < side)
                    {
                        (columns[k], values[k++]) = (row + (step * stride), -1.0 * cells * cells);
                    }
                }
            }
        }

        _stiffness = world.CreateOperator(starts, columns, values, isSymmetric: true);
        Problem = new LinearProblem(_stiffness, [.. Enumerable.Repeat(1.0, count)])
        {
            InnerProduct = world.InnerProduct,
        };
    }

    public LinearProblem Problem { get; }

    /// <summary>This rank's part of the vector whose entry at node (i, j, k) is the product of the three factors; the nodes count from 1.</summary>
    public double[] Product(Func<int, double> factor)
    {
        int side = _cells - 1;
        double[] line = [.. Enumerable.Range(1, side).Select(factor)];
        return
        [
            .. Enumerable
                .Range(_stiffness.FirstRow, Problem.Size)
                .Select(row => line[row % side] * line[row / side % side] * line[row / side / side]),
        ];
    }

    /// <summary>The value at the centre, which with an odd number of cells lies between nodes and is interpolated by cubics.</summary>
    public double Centre(double[] state) =>
        Problem.InnerProduct.Dot(
            state,
            Product(node =>
                Math.Abs((2 * node) - _cells) switch
                {
                    0 => 1,
                    1 => 9.0 / 16,
                    3 => -1.0 / 16,
                    _ => 0,
                }
            )
        );

    public void Dispose() => _stiffness.Dispose();
}
