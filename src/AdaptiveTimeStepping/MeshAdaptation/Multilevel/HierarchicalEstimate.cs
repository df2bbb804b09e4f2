using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// The error of a mesh, cell by cell: the part of a function on the next level that lies in the hat functions of the
/// new nodes.
/// </summary>
internal sealed class HierarchicalEstimate(TreeMesh mesh)
{
    // A cell is halved above the first multiple of its share of the squared error, and two are joined below the second.
    // Halving a cell divides the square of its error by 32, so a cell that was just halved is not joined again.
    private const double SplitShare = 2;
    private const double JoinShare = 0.5;

    // Joining multiplies the squared error of two cells by 16. Half of that is predicted from their own estimates, and
    // the surplus at the node between them is added to it.
    private const double JoinGrowth = 8;

    // The cap on a cell's width over a layer's, which grows without bound as the step or the conductivity vanishes.
    private const double MostThinness = 1e4;

    // The finer level, which is kept, has a sixteenth of the squared error. Up to half of that reserve may go to a
    // capacity above the mean.
    private const double FreeCapacityRatio = 8;

    // On fewer cells the number that will be needed is not forecast. A lower limit refuses sooner, on less evidence.
    private const int LeastCellsToForecast = 1000;

    private readonly double[] _squares = new double[mesh.Cells];

    public double Total => Math.Sqrt(_squares.Sum());

    /// <summary>Raises the estimates to those for a multiple of a function on the next level.</summary>
    public HierarchicalEstimate Cover(double[] fine, double factor = 1)
    {
        int[] index = mesh.FineIndex;
        double[] volumes = mesh.Volumes;
        for (int cell = 0; cell < _squares.Length; cell++)
        {
            int left = index[cell];
            Raise(cell, factor * factor * Square(fine[left], fine[left + 1], fine[index[cell + 1]], volumes[cell]));
        }

        return this;
    }

    /// <summary>
    /// (1.11 ii): raises the estimates so that a total within the accuracy means θ ≤ ε/4, where ε is the weighted norm
    /// of a correction and θ what the mesh changes of it, a third of its surplus. An ε below the floor counts as the
    /// floor, since it limits no step and may be mere rounding.
    /// </summary>
    public HierarchicalEstimate CoverCorrection(double weight, double[] correction, double floor, double accuracy)
    {
        double epsilon = Math.Max(weight * mesh.Fine.Norm(correction), floor);
        return Cover(correction, accuracy * (weight / 3) / (epsilon / 4));
    }

    /// <summary>
    /// Raises the estimates for layers thinner than a cell, as when a kink starts to round off or a flux sets in. The
    /// mesh smears such a change over the cell, which makes its square too small by the cell's width over the layer's,
    /// √(kτ/c).
    /// </summary>
    public HierarchicalEstimate CoverLayers(
        double[] before,
        double[] after,
        (RowSumMatrix Mass, RowSumMatrix Stiffness) fine,
        double stepSize
    )
    {
        int[] index = mesh.FineIndex;
        for (int cell = 0; cell < _squares.Length; cell++)
        {
            int middle = index[cell] + 1;
            double links = Math.Abs(fine.Stiffness.Lower[middle]) + Math.Abs(fine.Stiffness.Upper[middle]);
            double coupling = stepSize * links / 2;
            double thinness = coupling > 0 ? Math.Min(Math.Sqrt(fine.Mass.Sums[middle] / coupling), MostThinness) : 0;
            double square = Square(Change(index[cell]), Change(middle), Change(index[cell + 1]), mesh.Volumes[cell]);
            Raise(cell, thinness * square);
        }

        return this;

        double Change(int node) => after[node] - before[node];
    }

    /// <summary>
    /// Raises the estimates where the capacity is above its mean. A thin, heavy layer counts for little in the norm,
    /// but passes its error on to its neighbours.
    /// </summary>
    public void WeighByCapacity(RowSumMatrix fineMass)
    {
        double mean = fineMass.Sums.Sum() / mesh.Volumes.Sum();
        if (!(mean > 0))
        {
            return;
        }

        for (int cell = 0; cell < _squares.Length; cell++)
        {
            if (mesh.Width(cell) > 0)
            {
                // The hat function of the middle node covers half of the cell.
                double capacity = 2 * fineMass.Sums[mesh.FineIndex[cell] + 1];
                _squares[cell] *= Math.Max(1, capacity / (mesh.Volumes[cell] * mean * FreeCapacityRatio));
            }
        }
    }

    public void Raise(int cell, double square) => _squares[cell] = Math.Max(_squares[cell], square);

    /// <summary>
    /// The mesh to start the next step with: it spreads the error of a function evenly over the cells.
    /// </summary>
    public TreeMesh Balance(double[] fine, double accuracy, double widest, bool mayRefine)
    {
        double share = accuracy * accuracy / mesh.Cells;
        return mesh.Change(cell => mayRefine && ShouldSplit(cell), ShouldJoin);

        bool ShouldSplit(int cell) => _squares[cell] > SplitShare * share && mesh.CanSplit(cell);

        bool ShouldJoin(int cell) => 2 * mesh.Width(cell) <= widest && JoinedSquare(fine, cell) < JoinShare * share;
    }

    /// <summary>
    /// Halves the cells that have more than their share of the accuracy, or refuses if that leads beyond the limit.
    /// </summary>
    public TreeMesh Refine(double accuracy, double tolerance, int maxNodes)
    {
        double share = accuracy * accuracy / mesh.Cells;
        TreeMesh finer = mesh.Refine(cell => _squares[cell] > share);
        if (finer == mesh)
        {
            throw new StepFailureException(
                FailureCause.NodeLimit,
                Invariant($"The tolerance {tolerance} needs cells narrower than doubles can tell apart. ")
                    + Invariant($"The accuracy reached is about {tolerance * Total / accuracy:0.0e+0}.")
            );
        }

        bool fits = finer.Fine.Nodes.Length <= maxNodes;
        double fewest = fits && mesh.Cells < LeastCellsToForecast ? 0 : FewestFineCells(accuracy);
        if (fits && fewest <= maxNodes)
        {
            return finer;
        }

        // Halving wastes up to half of the cells, and the error goes with the square of their width.
        double forecastExcess = Math.Pow(2 * fewest / maxNodes, 2);
        double presentExcess = fits ? 0 : 2 * Total / accuracy;
        throw new NodeLimitFailure(tolerance, maxNodes, tolerance * Math.Max(forecastExcess, presentExcess));
    }

    /// <summary>The square of the L₂ norm of the hat function in the middle of a cell, times its surplus.</summary>
    private static double Square(double left, double middle, double right, double volume)
    {
        double surplus = middle - ((left + right) / 2);
        return surplus * surplus * volume / 3;
    }

    /// <summary>The squared error that a cell and the next would have as one.</summary>
    private double JoinedSquare(double[] fine, int cell)
    {
        int[] index = mesh.FineIndex;
        double volume = mesh.Volumes[cell] + mesh.Volumes[cell + 1];
        double dropped = Square(fine[index[cell]], fine[index[cell + 1]], fine[index[cell + 2]], volume);
        return (JoinGrowth * (_squares[cell] + _squares[cell + 1])) + dropped;
    }

    // With errors η of order h², the best mesh has (Σ η^(2/5))^(5/4) / √accuracy cells. Its next level has twice as
    // many.
    private double FewestFineCells(double accuracy) =>
        2 * Math.Pow(_squares.Sum(square => Math.Pow(square, 0.2)), 1.25) / Math.Sqrt(accuracy);
}
