using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// Finds the state that one period leads back to. Each run of a period gives a change,
/// <see cref="CyclePreconditioner"/> turns that into a correction, and <see cref="Anderson"/> combines the corrections.
/// Sizes are in the norm of the tolerances.
/// </summary>
internal sealed class CycleSearch(PeriodMap map) : IDisposable
{
    private const int MostPeriods = 200;

    // The error of a run, once amplified, is this much below the tolerance.
    private const double RunMargin = 4;
    private const double MostError = 0.25;

    // The rate of convergence is believed only so near the end, and is then taken to be slower by the margin.
    private const double MostTrustedSize = 30;
    private const double RateMargin = 2;

    // After a step of more than this share of the solution, a nonlinear problem is linearised again.
    private const double FarShare = 0.02;

    // Corrections that have not halved in so many periods, while a period changes nothing that counts, are noise.
    private const int PeriodsToStall = 8;

    // A guess from which a run fails keeps this share of its distance from the end of the last run, so many times.
    private const double RetreatShare = 0.25;
    private const int MostRetreats = 8;

    private readonly bool _isNonlinear = map.Problem.Nonlinear is not null;
    private readonly double[] _state = map.Problem.Initial.ToArray();

    // Those of the corrections so far.
    private readonly List<double> _sizes = [];
    private CyclePreconditioner? _preconditioner;
    private Anderson? _anderson;
    private Solution? _cycle;

    // A drift is measured against the first period. Against a level that has run away, any would seem small.
    private ErrorNorm? _firstNorm;
    private bool _mayGrow;
    private bool _hasFixedMass;

    private CyclePreconditioner Preconditioner => _preconditioner!;

    /// <summary>
    /// Whether the mean matrices are the problem's own, and so tell for certain what grows or is conserved.
    /// </summary>
    private bool IsConstantLinear => !_isNonlinear && map.Problem.HasConstantMatrices && !map.HasJumps;

    /// <summary>The state at the start of the cycle, and its error.</summary>
    /// <exception cref="SolverException">The solution does not settle.</exception>
    public (double[] State, double Error) Find()
    {
        Linearize(_ => _state);
        for (int run = 0; run < MostPeriods; run++)
        {
            Solution cycle = RunPeriod();
            bool isFar = _sizes is not [.., var last] || last * map.Options.RelativeTolerance > FarShare;
            if (_isNonlinear && (isFar || _anderson is null))
            {
                Linearize(share => map.StateNear(cycle, share));
            }

            if (Improve(cycle) is { } error)
            {
                RefuseIfUnstable(cycle);
                return (_state, error + (Preconditioner.Amplification * map.ErrorOf(cycle)));
            }
        }

        throw Failure(
            Invariant($"No settled cycle was found in {MostPeriods} periods. ")
                + "The solution may drift or grow for ever, or have a period of its own. Run Solve to see what it does."
        );
    }

    public void Dispose() => _preconditioner?.Dispose();

    private void Linearize(Func<double, double[]> stateAt)
    {
        ProblemRun run = map.Matrices(_state);
        (LinearProblem mean, _mayGrow) = MeanProblem.Of(run, stateAt);
        _hasFixedMass =
            map.Problem.Mass.Dependence == TimeDependence.Constant
            && run.Nonlinear is not { HasNonlinearStorage: true };
        _preconditioner?.Dispose();
        _preconditioner = new CyclePreconditioner(mean, map.Period, map.Options, map.Work);
        map.Tightening = RunMargin * _preconditioner.Amplification;
        _anderson = null;
    }

    /// <summary>
    /// If a nonlinear problem fails from a state that was only guessed, it goes back toward one that a run has reached.
    /// </summary>
    private Solution RunPeriod()
    {
        for (int retreats = 0; ; retreats++)
        {
            try
            {
                return _cycle = map.Run(_state);
            }
            catch (Exception failure) when (failure is SolverException or ArgumentException && MayRetreat(retreats))
            {
                VectorMath.Combine(RetreatShare, _state, 1 - RetreatShare, _cycle!.StateAt(_cycle.End), _state);
                _anderson = null;
            }
        }
    }

    private bool MayRetreat(int retreats) => _isNonlinear && _cycle is not null && retreats < MostRetreats;

    /// <summary>Moves the state, and returns its error if that is the last move.</summary>
    private double? Improve(Solution cycle)
    {
        ErrorNorm norm = map.NormOf(cycle);
        _firstNorm ??= norm;
        double[] change = cycle.StateAt(cycle.End);
        Entrywise.Subtract(change, _state, change);
        double[] correction = Preconditioner.Apply(change);
        double drift = Preconditioner.IsSingular
            ? Preconditioner.Amplification * _firstNorm.Of(Preconditioner.Drift(change))
            : 0;

        double[] step = StepFrom(change, correction, norm, drifts: drift > 1);
        Entrywise.Add(_state, step, _state);
        _sizes.Add(Math.Max(norm.Of(correction), norm.Of(step)));
        bool changesNothing = norm.Of(change) <= 1;
        return drift > 1 ? null : ErrorIfDone(changesNothing);
    }

    private double[] StepFrom(double[] change, double[] correction, ErrorNorm norm, bool drifts)
    {
        if (IsConstantLinear && (drifts || Preconditioner.Grows))
        {
            throw Failure(
                drifts
                    ? "The equation has no settled cycle: its content changes by the same amount in every "
                        + "period. Give the sources and fluxes a way out, such as a held value or a Robin "
                        + "condition."
                    : "The equation has no settled cycle: its solution grows. Check the sign of Reaction."
            );
        }

        // Unless a closed body conserves a fixed sum of its unknowns, its level depends on the whole way, and no period
        // can be left out.
        bool dependsOnWay = Preconditioner.IsSingular && (drifts || !_hasFixedMass);
        if (map.HasJumps || !(dependsOnWay || Preconditioner.Grows))
        {
            _anderson ??= new Anderson(WeightsOf(norm));
            return _anderson.Step(correction);
        }

        // Extrapolation would lead to an unstable cycle.
        _anderson = null;
        return dependsOnWay ? change : correction;
    }

    private double? ErrorIfDone(bool changesNothing)
    {
        // The step just taken has left of its size what the last one left of its own.
        double size = _sizes[^1];
        bool hasRate = _sizes.Count > 1 && size < MostTrustedSize && _anderson is not null;
        double error = hasRate ? size * Math.Min(RateMargin * size / _sizes[^2], 1) : size;
        bool hasStalled =
            _anderson is not null && _sizes.Count > PeriodsToStall && size > _sizes[^(PeriodsToStall + 1)] / 2;
        return error <= MostError || (hasStalled && changesNothing) ? error : null;
    }

    private void RefuseIfUnstable(Solution cycle)
    {
        bool isInDoubt = map.HasJumps || (_mayGrow && !IsConstantLinear);
        if (isInDoubt && map.IsUnstable(_state, map.NormOf(cycle)))
        {
            throw Failure(
                "No settled cycle was found: a disturbance grows from period to period in the one that "
                    + "repeats. Run Solve to see what the solution does."
            );
        }
    }

    private double[] WeightsOf(ErrorNorm norm) =>
        [
            .. Enumerable
                .Range(0, _state.Length)
                .Select(i => norm.ScaleOf(norm.FieldOf(i)).Size is > 0 and double size ? 1 / size : 0),
        ];

    private SolverException Failure(string message) => new(FailureCause.NoUniqueSteadyState, message, 0, _cycle!, null);
}
