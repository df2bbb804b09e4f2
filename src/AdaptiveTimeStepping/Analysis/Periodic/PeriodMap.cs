namespace AdaptiveTimeStepping;

/// <summary>The state at the end of one period, as a function of that at its start.</summary>
internal sealed class PeriodMap(PosedEquation equation, double start, double period, SolverOptions options)
{
    // A run keeps so many states, for the size of the solution and for the Jacobians.
    private const int Samples = 8;

    // A disturbance of this share of the solution is followed for so many periods, and grows if it does by the margin
    // in the last half of them.
    private const double DisturbanceShare = 1e-3;
    private const int DisturbedPeriods = 12;
    private const double GrowthMargin = 1.02;

    // One that has fallen to this share holds no mode that grows.
    private const double DecayedShare = 1e-3;

    private readonly double[] _times =
    [
        .. Enumerable.Range(1, Samples).Select(sample => start + (period * sample / Samples)),
    ];

    public LinearProblem Problem => equation.Problem;

    public SolverOptions Options => options;

    public double Period => period;

    /// <summary>The work of all the runs and solves.</summary>
    public WorkCounters Work { get; } = new();

    /// <summary>What the tolerances of its runs are divided by.</summary>
    public double Tightening { get; set; } = 1;

    /// <summary>Whether a dose does more than add, so that M and A do not tell what grows or is conserved.</summary>
    public bool HasJumps { get; } = options.Doses?.Any(dose => !dose.IsSum) ?? false;

    private SolverOptions RunOptions => options.Silent(_times).Tightened(Tightening);

    public Solution Run(double[] state)
    {
        Solution run = equation.StartingFrom(state).Solve(start, _times[^1], RunOptions);
        Work.Add(run.Trajectory.History.Work.Totals());
        return run;
    }

    /// <summary>The error of a run in the norm of the user's tolerances; 0 if it has no estimate.</summary>
    public double ErrorOf(Solution run) =>
        (run.GlobalErrorEstimate ?? 0) * RunOptions.RelativeTolerance / options.RelativeTolerance;

    /// <summary>The state that a run has kept nearest after a share of the period.</summary>
    public double[] StateNear(Solution run, double share) => run.StateAt(_times[(int)(share * Samples)]);

    /// <summary>The workspace of a run from a state, for reading its matrices.</summary>
    public ProblemRun Matrices(double[] state)
    {
        ProblemRun run = options.CreateRun(
            Problem.StartingFrom(state),
            Segment.Inside(start, start, start + period),
            Work
        );
        run.FreeSolvers();
        return run;
    }

    /// <summary>The norm of the tolerances at the end of a run.</summary>
    public ErrorNorm NormOf(Solution run)
    {
        ErrorNorm norm = options.CreateNorm(Problem);
        foreach (double time in _times)
        {
            norm.Weigh(run.StateAt(time));
            norm.Accept();
        }

        norm.Weigh(run.StateAt(run.End));
        return norm;
    }

    /// <summary>Whether a small disturbance of a cycle grows from period to period, by the power method.</summary>
    public bool IsUnstable(double[] state, ErrorNorm norm)
    {
        double[] scales = [.. state.Select((_, i) => norm.ScaleOf(norm.FieldOf(i)).Size)];
        double[] disturbance = [.. scales.Select((scale, i) => scale * (1 + RandomSigns.Uneven(i)))];
        List<double> sizes = [1];
        while (sizes.Count <= DisturbedPeriods && sizes[^1] > DecayedShare && SizeOf(disturbance) > 0)
        {
            double[] disturbed = new double[state.Length];
            VectorMath.Combine(1, state, DisturbanceShare / SizeOf(disturbance), disturbance, disturbed);
            Solution run = Run(disturbed);
            Entrywise.Subtract(run.StateAt(run.End), state, disturbance);
            sizes.Add(sizes[^1] * SizeOf(disturbance) / DisturbanceShare);
        }

        return sizes.Count > DisturbedPeriods && sizes[^1] > GrowthMargin * sizes[..((DisturbedPeriods / 2) + 1)].Max();

        double SizeOf(double[] vector) =>
            vector.Zip(scales, (entry, scale) => scale > 0 ? Math.Abs(entry) / scale : 0).Max();
    }
}
