namespace AdaptiveTimeStepping;

/// <summary>
/// One call of <c>SolveSteady</c>: it holds the data still, has the state found, and makes that a solution.
/// </summary>
internal sealed class SteadyRun<TSolution>
    where TSolution : Solution
{
    private readonly ISolvable<TSolution> _equation;
    private readonly double _time;
    private readonly SolverOptions _options;
    private readonly PosedEquation _frozen;
    private readonly RunHistory _history;

    // The problem with its data as they are, if they must turn out to be constant.
    private readonly LinearProblem? _unfrozen;

    public SteadyRun(ISolvable<TSolution> equation, SolverOptions options, double? time)
    {
        _equation = equation;
        _time = Require.Finite(time ?? 0, nameof(time));
        _frozen = Freeze(equation);
        _options = equation.Vary(Freeze, options);
        bool mayChange = time is null && equation.Data().Exists(data => data.Dependence != TimeDependence.Constant);
        _unfrozen = mayChange ? equation.Pose(0, 1).Problem : null;
        var none = new SolverOptions();
        _history = new RunHistory(
            _frozen.Problem.Nonlinear is null ? "Direct" : "Newton",
            "None",
            new Timeline(_time, _time, [], none),
            none
        );
    }

    public Steady<TSolution> Solve()
    {
        using var steady = new SteadyEquation(_frozen.Problem, _options, _history.Work);
        SensitivityEquation[] sensitivities = Array.ConvertAll(steady.Run.Variations, variation =>
            SensitivityEquation.For(steady.Run, variation)
        );
        var search = new SteadySearch(steady, _options);
        RefuseChangingData(search.State, steady.Run);
        try
        {
            _history.Work.GlobalError = search.Find();
            steady.Run.Norm.Weigh(search.State);
            _history.Sensitivities.AddRange(
                _options.VariedEquations.Zip(sensitivities, (varied, sensitivity) =>
                    Record(varied, sensitivity, steady.Run, search.State)
                )
            );
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            throw Failure(exception, search.State);
        }

        // A coefficient that changes can hide at the first state, as a conductivity does where that is flat.
        RefuseChangingData(search.State, steady.Run);
        _history.StopReason = StopReason.SteadyState;

        var solution = (TSolution)_frozen.Wrap(Still(search.State));
        _history.Continuation = (end, given) =>
            ((ISolvable<TSolution>)_equation.StartingFrom(solution)).Solve(_time, end, WithoutSensitivities(given));
        double[] state = search.State;
        return new Steady<TSolution>(solution, new Lazy<bool>(() => IsStable(state)), search.IsUnique);
    }

    private static SolverOptions? WithoutSensitivities(SolverOptions? options) =>
        options is { Sensitivities: [_, ..] }
            ? throw new ArgumentException(
                "A run from a steady state cannot have Sensitivities. Solve from an earlier time instead.",
                nameof(options)
            )
            : options;

    private PosedEquation Freeze(ISolvable equation)
    {
        PosedEquation posed = equation
            .Map(new DataMap(data => data.FrozenAt(_time)))
            .Pose(_time, _time + Math.Max(1, Math.Abs(_time)));

        // The capacity plays no part in a steady state, but the way to it needs one.
        bool storesNothing = equation is IEquation { Capacity.IsZero: true };
        return storesNothing
            ? posed with
            {
                Problem = posed.Problem.WithMass(DiagonalOperator.Identity(posed.Problem.Size)),
            }
            : posed;
    }

    private void RefuseChangingData(double[] state, ProblemRun run)
    {
        if (_unfrozen is not null)
        {
            ChangingData.Refuse(_unfrozen, state, run);
        }
    }

    private StillTrajectory Still(double[] state) => new(state, _time, _history);

    private SensitivityRecord Record(
        VariedEquation varied,
        SensitivityEquation equation,
        ProblemRun run,
        double[] state
    )
    {
        double[] sensitivity = new double[state.Length];
        equation.Settle(0, state, sensitivity);
        if (equation.Variation.Wider is { } wider)
        {
            var error = new DifferenceError(run, equation, wider);
            error.Wider.Pose(0, 0, state, [], [], []);
            run.Work.DifferenceError = Math.Max(run.Work.DifferenceError, error.Advance(0, 0, sensitivity));
        }

        return new SensitivityRecord(varied, Still(state), Still(sensitivity));
    }

    private bool IsStable(double[] state)
    {
        using var steady = new SteadyEquation(
            _frozen.Problem,
            _options with
            {
                CancellationToken = default,
            },
            new WorkCounters()
        );
        return steady.IsStable(state);
    }

    private Exception Failure(Exception exception, double[] reached)
    {
        _history.StopReason = StopReason.Unfinished;
        Solution partial = _frozen.Wrap(Still(reached));
        return exception is StepFailureException failure
            ? new SolverException(failure.Cause, failure.Message, 0, partial, null)
            : SolverException.From(exception, 0, partial);
    }
}
