using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// Finds the state that one period leads back to. Each run of a period gives a change,
/// <see cref="CyclePreconditioner"/> turns that into
/// a correction, and <see cref="Anderson"/> combines the corrections. Sizes are in the norm of the tolerances.
/// </summary>
internal sealed class CycleSearch(PosedEquation equation, double start, double period, SolverOptions options)
    : IDisposable
{
    private const int MostPeriods = 100;

    // A run keeps so many states, for the size of the solution and for the Jacobians.
    private const int Samples = 8;

    // The error of a run, once amplified, is this much below the tolerance.
    private const double RunMargin = 4;
    private const double MostError = 0.25;

    // The rate of convergence is believed only so near the end.
    private const double MostTrustedSize = 30;

    // After a step of more than this share of the solution, a nonlinear problem is linearised again.
    private const double FarShare = 0.02;

    // Corrections that have not halved in so many periods, while a period changes nothing that counts, are noise.
    private const int PeriodsToStall = 8;

    private const int MostRetreats = 8;

    private readonly bool _isNonlinear = equation.Problem.Nonlinear is not null;
    private readonly double[] _times =
    [
        .. Enumerable.Range(1, Samples).Select(sample => start + (period * sample / Samples)),
    ];
    private readonly List<double> _sizes = [];
    private CyclePreconditioner? _preconditioner;
    private Anderson? _anderson;
    private Solution? _cycle;
    private double[] _state = equation.Problem.Initial.ToArray();

    /// <summary>The work of all the runs and solves.</summary>
    public WorkCounters Work { get; } = new();

    private CyclePreconditioner Preconditioner => _preconditioner!;

    /// <summary>The state at the start of the cycle, and its error.</summary>
    /// <exception cref="SolverException">The solution does not settle.</exception>
    public (double[] State, double Error) Find()
    {
        Linearize(_ => _state);
        bool isFar = true;
        for (int run = 0; run < MostPeriods; run++)
        {
            Solution cycle = RunPeriod();
            if (_isNonlinear && isFar)
            {
                Linearize(share => cycle.StateAt(_times[(int)(share * Samples)]));
            }

            if (Improve(cycle) is { } error)
            {
                return (_state, error);
            }

            isFar =
                _sizes[^1] * options.RelativeTolerance > FarShare || Preconditioner.Grows || Preconditioner.IsSingular;
        }

        throw Failure(
            Invariant($"No settled cycle was found in {MostPeriods} periods. ")
                + "The solution may drift or grow for ever, or have a period of its own."
        );
    }

    public void Dispose() => _preconditioner?.Dispose();

    private void Linearize(Func<double, double[]> stateAt)
    {
        ProblemRun run = options.CreateRun(
            equation.Problem.StartingFrom(_state),
            Segment.Inside(start, start, start + period),
            Work
        );
        run.FreeSolvers();
        _preconditioner?.Dispose();
        _preconditioner = new CyclePreconditioner(MeanProblem.Of(run, stateAt), period, options, Work);
        _anderson = null;
    }

    /// <summary>
    /// If a nonlinear problem fails from a state that was only guessed, it goes back toward one that a run has reached.
    /// </summary>
    private Solution RunPeriod()
    {
        SolverOptions tight = options.Silent(_times).Tightened(RunMargin * Preconditioner.Amplification);
        for (int retreats = 0; ; retreats++)
        {
            try
            {
                _cycle = equation.StartingFrom(_state).Solve(start, _times[^1], tight);
                Work.Add(_cycle.Trajectory.History.Work.Totals());
                return _cycle;
            }
            catch (Exception failure) when (failure is SolverException or ArgumentException && MayRetreat(retreats))
            {
                VectorMath.Combine(0.25, _state, 0.75, _cycle!.StateAt(_times[^1]), _state);
                _anderson = null;
            }
        }
    }

    private bool MayRetreat(int retreats) => _isNonlinear && _cycle is not null && retreats < MostRetreats;

    /// <summary>Moves the state, and returns its error if that is the last move.</summary>
    private double? Improve(Solution cycle)
    {
        ErrorNorm norm = NormOf(cycle);
        double[] change = cycle.StateAt(_times[^1]);
        Entrywise.Subtract(change, _state, change);
        double[] correction = Preconditioner.Apply(change);

        // Extrapolation would lead to an unstable cycle, or far along a drift.
        bool movesAway =
            Preconditioner.Grows || (Preconditioner.IsSingular && norm.Of(Preconditioner.Drift(change)) > 1);
        RefuseIfCertain(movesAway);
        _anderson = movesAway ? null : _anderson ?? new Anderson(WeightsOf(norm));
        double[] step = _anderson?.Step(correction) ?? correction;
        Entrywise.Add(_state, step, _state);
        _sizes.Add(Math.Max(norm.Of(correction), norm.Of(step)));
        return ErrorIfDone(changesNothing: norm.Of(change) <= 1);
    }

    private double? ErrorIfDone(bool changesNothing)
    {
        double size = _sizes[^1];
        bool hasRate = _sizes.Count > 1 && size < MostTrustedSize && !Preconditioner.Grows;
        double error = hasRate ? size * Math.Min(2 * size / _sizes[^2], 1) : size;
        bool hasStalled =
            changesNothing
            && !Preconditioner.Grows
            && _sizes.Count > PeriodsToStall
            && size > _sizes[^(PeriodsToStall + 1)] / 2;
        return error <= MostError || hasStalled ? error : null;
    }

    private void RefuseIfCertain(bool movesAway)
    {
        if (movesAway && !_isNonlinear && equation.Problem.HasConstantMatrices)
        {
            throw Failure(
                Preconditioner.Grows
                    ? "The equation has no settled cycle: its solution grows. Check the sign of Reaction."
                    : "The equation has no settled cycle: its content changes by the same amount in every "
                        + "period. Give the sources and fluxes a way out, such as a held value or a Robin "
                        + "condition."
            );
        }
    }

    private ErrorNorm NormOf(Solution cycle)
    {
        ErrorNorm norm = options.CreateNorm(equation.Problem);
        foreach (double time in _times)
        {
            norm.Weigh(cycle.StateAt(time));
            norm.Accept();
        }

        norm.Weigh(cycle.StateAt(_times[^1]));
        return norm;
    }

    private double[] WeightsOf(ErrorNorm norm) =>
        [
            .. Enumerable
                .Range(0, _state.Length)
                .Select(i => norm.ScaleOf(norm.FieldOf(i)).Size is > 0 and double size ? 1 / size : 0),
        ];

    private SolverException Failure(string message) => new(FailureCause.NoUniqueSteadyState, message, 0, _cycle!, null);
}
