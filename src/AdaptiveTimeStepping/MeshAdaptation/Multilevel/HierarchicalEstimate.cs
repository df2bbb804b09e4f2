using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>The error of a mesh, cell by cell: the part of a function on the next level that lies in the hat functions of the new nodes.</summary>
internal sealed class HierarchicalEstimate(TreeMesh mesh)
{
    // Halving a cell divides the square of its error by 32, so a cell that was just halved is not joined again.
    private const double JoinShare = 0.5;

    private const double MostThinness = 1e4;

    // The finer level, which is kept, has a sixteenth of the squared error. Up to half of that reserve may go to a capacity above the mean.
    private const double Heavy = 8;

    private readonly double[] _squares = new double[mesh.Cells];

    public double Total => Math.Sqrt(_squares.Sum());

    /// <summary>Raises the estimates to those for a multiple of a function on the next level.</summary>
    public HierarchicalEstimate Cover(double[] fine, double factor = 1)
    {
        int[] index = mesh.FineIndex;
        double[] volumes = mesh.Volumes;
        for (int cell = 0; cell < _squares.Length; cell++)
        {
            Raise(
                cell,
                factor * factor * Square(fine[index[cell]], fine[index[cell] + 1], fine[index[cell + 1]], volumes[cell])
            );
        }

        return this;
    }

    /// <summary>
    /// (1.11 ii): raises the estimates so that a total within the accuracy means θ ≤ ε/4, where ε is the weighted norm of a correction and θ what the
    /// mesh changes of it, a third of its surplus. An ε below the floor counts as the floor, since it limits no step and may be mere rounding.
    /// </summary>
    public HierarchicalEstimate CoverCorrection(double weight, double[] correction, double floor, double accuracy) =>
        Cover(correction, accuracy * (weight / 3) / (Math.Max(weight * mesh.Fine.Norm(correction), floor) / 4));

    /// <summary>
    /// Raises the estimates for layers thinner than a cell, as when a kink starts to round off or a flux sets in.
    /// The mesh smears such a change over the cell, which makes its square too small by the cell's width over the layer's, √(kτ/c).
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
            int left = index[cell],
                middle = left + 1,
                right = index[cell + 1];
            double coupling =
                stepSize * (Math.Abs(fine.Stiffness.Lower[middle]) + Math.Abs(fine.Stiffness.Upper[middle])) / 2;
            double thinness = coupling > 0 ? Math.Min(Math.Sqrt(fine.Mass.Sums[middle] / coupling), MostThinness) : 0;
            Raise(
                cell,
                thinness
                    * Square(
                        after[left] - before[left],
                        after[middle] - before[middle],
                        after[right] - before[right],
                        mesh.Volumes[cell]
                    )
            );
        }

        return this;
    }

    /// <summary>Raises the estimates where the capacity is above its mean. A thin, heavy layer counts for little in the norm, but passes its error on to its neighbours.</summary>
    public void WeighByCapacity(RowSumMatrix fineMass)
    {
        double mean = fineMass.Sums.Sum() / mesh.Volumes.Sum();
        for (int cell = 0; cell < _squares.Length && mean > 0; cell++)
        {
            // The hat function of the middle node covers half of the cell.
            _squares[cell] *=
                mesh.Width(cell) > 0
                    ? Math.Max(1, 2 * fineMass.Sums[mesh.FineIndex[cell] + 1] / (mesh.Volumes[cell] * mean * Heavy))
                    : 1;
        }
    }

    public void Raise(int cell, double square) => _squares[cell] = Math.Max(_squares[cell], square);

    /// <summary>The mesh to start the next step with: it spreads the error of a function evenly over the cells.</summary>
    public TreeMesh Balance(double[] fine, double accuracy, double widest, bool mayRefine)
    {
        double share = accuracy * accuracy / mesh.Cells;
        int[] index = mesh.FineIndex;
        return mesh.Change(
            cell => mayRefine && _squares[cell] > 2 * share && mesh.CanSplit(cell),
            cell =>
                2 * mesh.Width(cell) <= widest
                && (8 * (_squares[cell] + _squares[cell + 1]))
                    + Square(
                        fine[index[cell]],
                        fine[index[cell + 1]],
                        fine[index[cell + 2]],
                        mesh.Volumes[cell] + mesh.Volumes[cell + 1]
                    )
                    < JoinShare * share
        );
    }

    /// <summary>Halves the cells that have more than their share of the accuracy, or refuses if that leads beyond the limit.</summary>
    public TreeMesh Refine(double accuracy, double tolerance, int maxNodes)
    {
        double share = accuracy * accuracy / mesh.Cells;
        TreeMesh finer = mesh.Refine(cell => _squares[cell] > share);
        if (finer == mesh)
        {
            throw new StepFailureException(
                FailureCause.NodeLimit,
                Invariant(
                    $"The tolerance {tolerance} needs cells narrower than doubles can tell apart. The accuracy reached is about {tolerance * Total / accuracy:0.0e+0}."
                )
            );
        }

        // With errors of order h², the best mesh has (Σ η^(2/5))^(5/4) / √accuracy cells. The next level has twice as many, and halving wastes up to half.
        double fewest =
            mesh.Cells < 1000 && finer.Fine.Nodes.Length <= maxNodes
                ? 0
                : 2 * Math.Pow(_squares.Sum(square => Math.Pow(square, 0.2)), 1.25) / Math.Sqrt(accuracy);
        return finer.Fine.Nodes.Length <= maxNodes && fewest <= maxNodes
            ? finer
            : throw new NodeLimitFailure(
                tolerance,
                maxNodes,
                tolerance
                    * Math.Max(
                        Math.Pow(2 * fewest / maxNodes, 2),
                        finer.Fine.Nodes.Length > maxNodes ? 2 * Total / accuracy : 0
                    )
            );
    }

    private static double Square(double left, double middle, double right, double volume)
    {
        double surplus = middle - ((left + right) / 2);
        return surplus * surplus * volume / 3;
    }
}
