using System.Collections.ObjectModel;

namespace AdaptiveTimeStepping;

/// <summary>
/// The settings of a run. They are immutable, so one object can serve many runs at once; <c>with</c> makes a changed
/// copy.
/// </summary>
public sealed record SolverOptions
{
    /// <summary>The error allowed, as a share of each unknown's size. The default is 10⁻⁶.</summary>
    public double RelativeTolerance
    {
        get;
        init => field = Require.Positive(value, nameof(RelativeTolerance));
    } = 1e-6;

    /// <summary>
    /// The error allowed on top of that, in the units of the solution. By default it is <see cref="RelativeTolerance"/>
    /// times a hundredth of the largest value so far, so that results do not depend on the units.
    /// </summary>
    public double? AbsoluteTolerance
    {
        get;
        init => field = value is { } given ? Require.Positive(given, nameof(AbsoluteTolerance)) : null;
    }

    /// <summary>
    /// An absolute tolerance for each field of the problem, in place of <see cref="AbsoluteTolerance"/>.
    /// </summary>
    public IReadOnlyList<double>? FieldAbsoluteTolerances
    {
        get;
        init => field = Positive(value, nameof(FieldAbsoluteTolerances));
    }

    /// <summary>An absolute tolerance for each unknown, in place of the other absolute tolerances.</summary>
    public IReadOnlyList<double>? ComponentAbsoluteTolerances
    {
        get;
        init => field = Positive(value, nameof(ComponentAbsoluteTolerances));
    }

    /// <summary>
    /// Whether the tolerances hold in the root mean square over the unknowns, which is the default, or at every one.
    /// </summary>
    public ToleranceNorm ToleranceNorm
    {
        get;
        init =>
            field = Enum.IsDefined(value)
                ? value
                : throw Require.OutOfRange(nameof(ToleranceNorm), (int)value, "a ToleranceNorm");
    }

    /// <summary>
    /// The times at which to keep the state, in any order. By default every step is kept, and any time can be asked
    /// for.
    /// </summary>
    public IReadOnlyList<double>? OutputTimes
    {
        get;
        init => field = value is null ? null : Sorted(value, nameof(OutputTimes));
    }

    /// <summary>
    /// What to keep in place of whole states, which saves memory on large problems. By default whole states are kept.
    /// </summary>
    public OutputMap? Outputs { get; init; }

    /// <summary>How the output times bear on the steps. By default they do not.</summary>
    public SteppingMode Stepping
    {
        get;
        init =>
            field = Enum.IsDefined(value)
                ? value
                : throw Require.OutOfRange(nameof(Stepping), (int)value, "a SteppingMode");
    }

    /// <summary>
    /// Whether to keep the <see cref="Solution.Log"/> although output times are given, and to measure the residuals of
    /// linear solves for it.
    /// </summary>
    public bool KeepLog { get; init; }

    /// <summary>
    /// Times at which the data jump or have a corner. The run stops there and starts afresh. Those outside the span are
    /// ignored.
    /// </summary>
    public IReadOnlyList<double>? Breakpoints
    {
        get;
        init => field = value is null ? null : Sorted(value, nameof(Breakpoints));
    }

    /// <summary>
    /// Jumps of the state at given times, in any order. Those before the start, and at or after the end, are ignored.
    /// </summary>
    public IReadOnlyList<Dose>? Doses
    {
        get;
        init => field = Copy(value, nameof(Doses));
    }

    /// <summary>The events to look for.</summary>
    public IReadOnlyList<SolverEvent>? Events
    {
        get;
        init => field = Copy(value, nameof(Events));
    }

    /// <summary>
    /// Whether to end the run once no breakpoint is left and all the change still to come is within the tolerances.
    /// </summary>
    public bool StopAtSteadyState { get; init; }

    /// <summary>
    /// Given the time and the state, or its <see cref="Outputs"/>, at each output time. The solution then keeps none of
    /// them, only the last state.
    /// </summary>
    public Action<double, ReadOnlySpan<double>>? OnOutput { get; init; }

    /// <summary>The most bytes of states that the solution may keep. The default is 4 GiB.</summary>
    public long MemoryLimit
    {
        get;
        init => field = value > 0 ? value : throw Require.OutOfRange(nameof(MemoryLimit), value, "positive");
    } = 4L << 30;

    /// <summary>The largest step allowed. By default there is no limit.</summary>
    public double MaxStep
    {
        get;
        init => field = double.IsPositiveInfinity(value) ? value : Require.Positive(value, nameof(MaxStep));
    } = double.PositiveInfinity;

    /// <summary>The most steps to attempt before the run fails. The default is ten million.</summary>
    public int StepLimit
    {
        get;
        init => field = Require.AtLeast(value, 1, nameof(StepLimit));
    } = 10_000_000;

    /// <summary>How to take a step. By default one is chosen that suits the problem and the controller.</summary>
    public Scheme? Scheme { get; init; }

    /// <summary>How to choose the steps. By default one is chosen that suits the scheme.</summary>
    public StepController? Controller { get; init; }

    /// <summary>How to solve the linear systems. By default one is chosen from the structure of the matrices.</summary>
    public LinearSolver? LinearSolver { get; init; }

    /// <summary>
    /// In a nonlinear problem, the error that Newton's method may leave in a stage, as a share of the error that a step
    /// may make. It applies to fixed steps too. The default is 0.03.
    /// </summary>
    public double NewtonToleranceFactor
    {
        get;
        init => field = Require.Positive(value, nameof(NewtonToleranceFactor));
    } = 0.03;

    /// <summary>
    /// The most iterations of Newton's method in a stage, after which the step is cut. The default is 20.
    /// </summary>
    public int NewtonIterationLimit
    {
        get;
        init => field = Require.AtLeast(value, 2, nameof(NewtonIterationLimit));
    } = 20;

    /// <summary>
    /// The parameters by which to differentiate the solution. The tolerances then hold for each derivative too,
    /// measured against its own size. Read one with <c>solution.Sensitivity(parameter)</c>.
    /// </summary>
    public IReadOnlyList<IParameter>? Sensitivities
    {
        get;
        init => field = Copy(value, nameof(Sensitivities));
    }

    /// <summary>
    /// A file to save the run to as it goes, and to resume it from. It needs <see cref="OutputTimes"/>. By default
    /// there is none.
    /// </summary>
    public Checkpoint? Checkpoint { get; init; }

    /// <summary>Told of the progress, at most once for each thousandth of the span.</summary>
    public IProgress<SolverProgress>? Progress { get; init; }

    /// <summary>Ends the run before its next step, with a <see cref="SolverCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>The share of its usual error budget that the default method may use.</summary>
    internal double BudgetShare { get; init; } = 1;

    /// <summary>The width of an undeclared pulse that an earlier attempt at this run has found to repeat.</summary>
    internal double PulseWidth { get; init; } = double.PositiveInfinity;

    /// <summary>The share of the usual offsets by which parameters are moved for their sensitivities.</summary>
    internal double OffsetShare { get; init; } = 1;

    /// <summary>The run that this one continues.</summary>
    internal RunHistory? Past { get; init; }

    /// <summary>Those of the <see cref="Sensitivities"/>, which the equation that is solved has put here.</summary>
    internal VariedEquation[] VariedEquations { get; init; } = [];

    internal bool UsesDefaultMethod => Scheme is null && Controller is null;

    /// <summary>Whether the solution keeps any state before the last.</summary>
    internal bool KeepsStates => OnOutput is null && OutputTimes is not [];

    /// <summary>Whether a run calls back in ways that must not happen twice.</summary>
    internal bool HasSideEffects =>
        OnOutput is not null || Checkpoint is not null || HasEventWithChange || HasDoseWithCallback;

    internal bool HasEventWithChange => Events?.Any(watched => watched.Change is not null) ?? false;

    internal bool HasDoseWithCallback => Doses?.Any(dose => dose.Size is null) ?? false;

    /// <summary>The workspace for a problem under these tolerances and this linear solver.</summary>
    internal ProblemRun CreateRun(LinearProblem problem, Segment segment, WorkCounters work) =>
        new(problem, segment, LinearSolver, RoutingPolicy.Instance, CreateNorm(problem), work)
        {
            CancellationToken = CancellationToken,
            Newton = new NewtonSettings(NewtonToleranceFactor, NewtonIterationLimit),
            Variations = Array.ConvertAll(VariedEquations, equation => SensitivityChoice.VariationOf(equation, Past)),
            ResidualMeter = KeepLog ? new ResidualMeter(problem.Size, problem.InnerProduct, work) : null,
        };

    /// <summary>The norm of these tolerances for a problem.</summary>
    internal ErrorNorm CreateNorm(LinearProblem problem)
    {
        var layout = new FieldLayout(problem.Size, [.. problem.Fields], problem.InnerProduct);
        Require.Size(FieldAbsoluteTolerances?.Count ?? layout.Count, layout.Count, nameof(FieldAbsoluteTolerances));
        Require.Size(
            ComponentAbsoluteTolerances?.Count ?? problem.Size,
            problem.Size,
            nameof(ComponentAbsoluteTolerances)
        );
        var tolerances = new Tolerances(
            RelativeTolerance,
            AbsoluteTolerance,
            FieldAbsoluteTolerances,
            ComponentAbsoluteTolerances
        )
        {
            Norm = ToleranceNorm,
        };
        return new ErrorNorm(problem.Size, problem.InnerProduct, tolerances, layout);
    }

    /// <summary>
    /// The options that continue a run made with these: the ones given, or else these for the new span.
    /// </summary>
    internal SolverOptions ToContinue(ITrajectory past, double end, SolverOptions? given)
    {
        if (given is not null)
        {
            return given with { Past = past.History };
        }

        return this with
        {
            Past = past.History,
            OutputTimes = past.IsDense ? null : [end],
            Checkpoint = null,
            CancellationToken = CancellationToken.IsCancellationRequested ? default : CancellationToken,
        };
    }

    private static ReadOnlyCollection<T>? Copy<T>(IReadOnlyList<T>? items, string name)
        where T : class => items?.Select(item => Require.NotNull(item, name)).ToArray().AsReadOnly();

    private static ReadOnlyCollection<double>? Positive(IReadOnlyList<double>? values, string name) =>
        values?.Select(value => Require.Positive(value, name)).ToArray().AsReadOnly();

    private static ReadOnlyCollection<double> Sorted(IReadOnlyList<double> times, string name)
    {
        double[] copy = Require.FiniteCopy([.. times], name);
        Array.Sort(copy);
        return copy.AsReadOnly();
    }
}
