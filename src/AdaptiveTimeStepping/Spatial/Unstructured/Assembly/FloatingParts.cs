namespace AdaptiveTimeStepping;

/// <summary>
/// Finds a connected part of a mesh that stores nothing and is tied to no value. Its level is not determined, but
/// rounding would hide that from a linear solver.
/// </summary>
internal sealed class FloatingParts : IEntrySink
{
    // A column of A counts as adding up to zero below this share of its entries.
    private const double Rounding = 256 * VectorMath.Epsilon;

    private readonly DisjointSets _parts;
    private readonly double[] _sums;
    private readonly double[] _sizes;

    private FloatingParts(int size)
    {
        _parts = new DisjointSets(size);
        _sums = new double[size];
        _sizes = new double[size];
    }

    /// <summary>Only constant matrices of a linear problem tell this before a run.</summary>
    /// <exception cref="ArgumentException">There is such a part.</exception>
    public static void Refuse(MeshLayout layout, LinearProblem problem, string name = nameof(MeshDiffusion.Capacity))
    {
        LinearOperator? mass = problem.HasConstantMatrices ? problem.Mass.CreateAssembler()(0) : null;
        if (mass is null || layout.Form.IsNonlinear || !ZeroRows.Exist(mass))
        {
            return;
        }

        var finder = new FloatingParts(problem.Size);
        problem.Stiffness.CreateAssembler()(0).WriteEntries(finder);
        if (finder.FirstFloating(mass) is int unknown)
        {
            Point point = layout.Space.PointOf(layout.Unknowns.Nodes[unknown]);
            string region = point.Zone!.Regions.Length > 0 ? $", in {Zone.Quote(point.Zone.Regions)}," : "";
            throw new ArgumentException(
                $"The part of the mesh around {point.Describe(layout.Space.Dimensions)}{region} has no {name} and is "
                    + "tied to no value, so its solution is not determined. Give it a capacity, a reaction, or a path "
                    + "to a Dirichlet or Robin boundary.",
                name
            );
        }
    }

    public void Add(int row, int column, double value)
    {
        _sums[column] += value;
        _sizes[column] += Math.Abs(value);
        if (value != 0)
        {
            _parts.Join(row, column);
        }
    }

    private int? FirstFloating(LinearOperator mass)
    {
        double[] capacities = new double[_sums.Length];
        ZeroRows.Mark(mass, capacities);
        IEnumerable<int> unknowns = Enumerable.Range(0, _sums.Length);
        IEnumerable<int> determined = unknowns.Where(FixesLevel).Select(_parts.RootOf);
        int[] floating = [.. unknowns.Select(_parts.RootOf).Except(determined)];
        return floating.Length > 0 ? floating[0] : null;

        bool FixesLevel(int unknown) =>
            capacities[unknown] != 0 || Math.Abs(_sums[unknown]) > Rounding * _sizes[unknown];
    }
}
