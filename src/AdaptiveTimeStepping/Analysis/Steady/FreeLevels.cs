namespace AdaptiveTimeStepping;

/// <summary>
/// Finds connected unknowns whose level A does not fix, as in an insulated body. Rounding would hide that from a linear
/// solver.
/// </summary>
internal sealed class FreeLevels : IEntrySink
{
    // Gains and losses that differ by less than this share of them are in balance.
    private const double BalancedShare = 1e-9;

    // A matrix is singular to working precision if a second solve changes the first by this share.
    private const double LostShare = 0.01;
    private const double ProbeAccuracy = 1e-4;

    private readonly DisjointSets _parts;
    private readonly LineSums _columns;
    private readonly LineSums _rows;

    public FreeLevels(LinearOperator stiffness)
    {
        _parts = new DisjointSets(stiffness.Size);
        _columns = new LineSums(stiffness.Size);
        _rows = new LineSums(stiffness.Size);
        stiffness.WriteEntries(this);
    }

    /// <summary>The parts whose content A only moves about.</summary>
    public int[][] Closed => field ??= PartsThatAddUpToZero(_columns);

    /// <summary>Whether there is such a part, or one in which adding a constant changes nothing.</summary>
    public bool Exist => Closed is not [] || PartsThatAddUpToZero(_rows) is not [];

    /// <summary>
    /// Whether a run's A is singular. Coupled fields may conserve any weighted sum, which only solves show.
    /// </summary>
    public static bool AreIn(ProblemRun run) =>
        new FreeLevels(run.Stiffness(0)).Exist || (run.Problem.Fields.Count > 0 && DefeatsSolves(run));

    public void Add(int row, int column, double value)
    {
        if (value != 0)
        {
            _columns.Add(column, value);
            _rows.Add(row, value);
            _parts.Join(row, column);
        }
    }

    /// <summary>
    /// The rate at which a closed part gains content, given a state and its residual; 0 if all are in balance.
    /// </summary>
    public double NetGain(double[] state, double[] residual)
    {
        return Closed.Select(GainOf).FirstOrDefault(gain => gain != 0);

        double GainOf(int[] part)
        {
            double gain = part.Sum(i => residual[i]);
            double noise = part.Sum(i =>
                (BalancedShare * Math.Abs(residual[i])) + (VectorMath.Epsilon * _columns.SizeOf(i) * Math.Abs(state[i]))
            );
            return Math.Abs(gain) > noise ? gain : 0;
        }
    }

    private static bool DefeatsSolves(ProblemRun run)
    {
        double[] load = [.. Enumerable.Range(0, run.Size).Select(i => 1 + Math.Abs(RandomSigns.Uneven(i)))];
        (double[] solution, double[] residual, double[] correction) = (
            new double[run.Size],
            new double[run.Size],
            new double[run.Size]
        );
        try
        {
            var goal = new LinearSolveGoal { RelativeError = ProbeAccuracy };
            run.Solve(0, 0, load, goal, solution);
            run.Stiffness(0).Apply(solution, residual);
            Entrywise.Subtract(load, residual, residual);
            run.Solve(0, 0, residual, goal, correction);
            return !(VectorMath.MaxMagnitude(correction) < LostShare * VectorMath.MaxMagnitude(solution));
        }
        catch (StepFailureException failure) when (failure.IsRecoverable)
        {
            return true;
        }
    }

    private int[][] PartsThatAddUpToZero(LineSums lines)
    {
        IEnumerable<int> unknowns = Enumerable.Range(0, lines.Count);
        HashSet<int> tied = [.. unknowns.Where(lines.HasNonzeroSum).Select(_parts.RootOf)];
        return
        [
            .. unknowns
                .Where(i => !tied.Contains(_parts.RootOf(i)))
                .GroupBy(_parts.RootOf, (_, part) => part.ToArray()),
        ];
    }
}
