namespace AdaptiveTimeStepping;

/// <summary>
/// Finds connected unknowns that store nothing and are tied to no value. Their level is not determined, but rounding
/// would hide that from a linear solver.
/// </summary>
internal sealed class FloatingParts : IEntrySink
{
    private readonly DisjointSets _parts;
    private readonly double[] _capacities;
    private readonly LineSums _columns;

    private FloatingParts(LinearOperator mass)
    {
        _parts = new DisjointSets(mass.Size);
        _capacities = new double[mass.Size];
        _columns = new LineSums(mass.Size);
        ZeroRows.Mark(mass, _capacities);
    }

    /// <summary>Only constant matrices of a linear problem tell this before a run.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="describe">Names the part around an unknown, as the start of a sentence.</param>
    /// <exception cref="ArgumentException">There is such a part.</exception>
    public static void Refuse(LinearProblem problem, Func<int, string> describe)
    {
        LinearOperator? mass = problem is { HasConstantMatrices: true, Nonlinear: null }
            ? problem.Mass.CreateAssembler()(0)
            : null;
        if (mass is null || !ZeroRows.Exist(mass))
        {
            return;
        }

        var finder = new FloatingParts(mass);
        problem.Stiffness.CreateAssembler()(0).WriteEntries(finder);
        if (finder.FirstFloating() is int unknown)
        {
            string name = nameof(IEquation.Capacity);
            throw new ArgumentException(
                $"{describe(unknown)} has no {name} and is tied to no value, so its solution is not determined. "
                    + "Give it a capacity, a reaction, or a path to a Dirichlet or Robin boundary.",
                name
            );
        }
    }

    // Only the algebraic unknowns count. A link to any other then shows as a column that does not add up to zero.
    public void Add(int row, int column, double value)
    {
        if (value != 0 && _capacities[row] == 0 && _capacities[column] == 0)
        {
            _columns.Add(column, value);
            _parts.Join(row, column);
        }
    }

    private int? FirstFloating()
    {
        IEnumerable<int> unknowns = Enumerable.Range(0, _columns.Count);
        IEnumerable<int> determined = unknowns.Where(FixesLevel).Select(_parts.RootOf);
        int[] floating = [.. unknowns.Select(_parts.RootOf).Except(determined)];
        return floating.Length > 0 ? floating[0] : null;

        bool FixesLevel(int unknown) => _capacities[unknown] != 0 || _columns.HasNonzeroSum(unknown);
    }
}
