using System.Diagnostics.CodeAnalysis;
using System.Numerics.Tensors;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// The problem as a scheme or a controller sees it in one run. It assembles and factors only what has changed, and
/// counts the work.
/// </summary>
/// <remarks>
/// Every time here is the time elapsed since the last restart, that is, since the start or the last breakpoint.
/// Data are read strictly between that restart and the next, so a time beyond either reads the nearest data inside.
/// If the problem <see cref="IsNonlinear"/>, M and A are its derivatives at a recent state.
/// </remarks>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "Its stepper frees it. The schemes that it is handed to must not."
)]
public sealed class ProblemRun
{
    // By default, entries down to this share of the largest are resolved relatively.
    private const double SmallShare = 0.01;

    // However short a step is, an iterative solve may use this share of what the whole segment is allowed.
    private const double LeastStepShare = 1e-4;

    // An implicit step over this share of a segment leaves M u as it is, to rounding.
    private const double Instant = 1e-30;

    private readonly OperatorCache _mass;
    private readonly OperatorCache _stiffness;
    private readonly FactorizationCache _factorizations;
    private readonly LinearSolver? _chosenSolver;
    private readonly ILinearSolverChoice _defaultSolvers;
    private MassSolver? _massSolver;
    private long _checkedMassStamp;
    private bool _isMassSingular;
    private double[]? _residual;

    internal ProblemRun(
        LinearProblem problem,
        Segment segment,
        LinearSolver? solver,
        ILinearSolverChoice defaultSolvers,
        ErrorNorm norm,
        WorkCounters work,
        bool solves = true
    )
    {
        Problem = problem;
        Segment = segment;
        Norm = norm;
        Work = work;
        Source = new SourceRun(problem.Source);
        Refinement = new Refinement(this);
        _chosenSolver = solver;
        _defaultSolvers = defaultSolvers;
        _mass = new OperatorCache(problem.Mass, nameof(problem.Mass), work);
        _stiffness = new OperatorCache(problem.Stiffness, nameof(problem.Stiffness), work);
        if (problem.Nonlinear is { } terms)
        {
            work.IsNonlinear = true;
            Nonlinear = new NonlinearRun(this, terms);
        }

        if (solves && Nonlinear is not null)
        {
            double[] start = problem.Initial.ToArray();
            Nonlinear.Project(0, start);
            Nonlinear.Linearization.Renew(0, start);
        }

        LinearSolver = solver ?? defaultSolvers.For(Mass(0), Stiffness(0));
        _factorizations = new FactorizationCache(LinearSolver, problem.InnerProduct, work);
        if (solves)
        {
            // A solver that cannot handle the matrices says so now, before any step.
            _factorizations.AddWorkspace(Mass(0), Stiffness(0));
        }
    }

    /// <summary>The problem, with its declared structure. Of a nonlinear problem it shows the linear part.</summary>
    public LinearProblem Problem { get; }

    /// <summary>
    /// Whether the problem depends on its solution. A scheme that gets its stages from a <c>StageSolver</c>, or its
    /// slopes from <see cref="Derivative"/>, need not ask.
    /// </summary>
    public bool IsNonlinear => Nonlinear is not null;

    /// <summary>The number of unknowns.</summary>
    public int Size => Problem.Size;

    /// <summary>The norm in which the tolerances of the run are 1.</summary>
    public ErrorNorm Norm { get; }

    /// <summary>The user's time at the last restart.</summary>
    public double Origin => Segment.Origin;

    /// <summary>The time from the last restart to the next breakpoint or the end.</summary>
    public double Duration => Segment.Length;

    internal Segment Segment { get; set; }

    /// <summary>The caller's token. The loop checks it between attempts; a long attempt may check it too.</summary>
    public CancellationToken CancellationToken { get; internal init; }

    /// <summary>The longest step that the loop will attempt next.</summary>
    internal double LargestStep { get; set; }

    internal WorkCounters Work { get; }

    /// <summary>Set if the log asks for the residuals of linear solves.</summary>
    internal ResidualMeter? ResidualMeter { get; init; }

    internal SourceRun Source { get; }

    internal NonlinearRun? Nonlinear { get; }

    internal NewtonSettings Newton { get; init; }

    /// <summary>One for each parameter whose sensitivity the run computes.</summary>
    internal Variation[] Variations { get; init; } = [];

    /// <summary>Three vectors that the sensitivities use in turn, and that so stay in the cache.</summary>
    internal double[][] SharedScratch => field ??= VectorMath.Allocate(3, Size);

    /// <summary>Whether only one matrix σM + A is kept, so that each new shift costs a factorisation.</summary>
    internal bool KeepsOneFactorization => _factorizations.Capacity == 1;

    internal Refinement Refinement { get; }

    internal LinearSolver LinearSolver { get; }

    /// <summary>The share of the tolerances that one step may use. It scales the goals of iterative solves.</summary>
    internal double LocalShare { get; set; } = 1;

    /// <summary>The shift of a stage that moves only the algebraic unknowns.</summary>
    internal double InstantShift => 1 / (Instant * (Duration > 0 ? Duration : 1));

    /// <summary>The goal of a solve whose result has no known scale.</summary>
    internal LinearSolveGoal RelativeGoal => RelativeGoalOf(LinearSolver);

    /// <summary>Whether <c>SolveForState</c> reads its guess.</summary>
    internal bool SolvesFromGuess => LinearSolver is IterativeSolver;

    /// <summary>
    /// Whether a solve costs no more than a few passes over a vector, so that passes are worth saving at the price of
    /// solves.
    /// </summary>
    internal bool HasCheapSolves => LinearSolver is TridiagonalSolver;

    /// <summary>
    /// Whether M has a zero row at the last restart, so that some equations are algebraic. In a distributed run, all
    /// processes must ask together.
    /// </summary>
    public bool HasSingularMass
    {
        get
        {
            StampedOperator mass = StampedMass(0);
            if (_checkedMassStamp != mass.Stamp && !IsNonlinear)
            {
                _isMassSingular = InAnyProcess(ZeroRows.Exist(mass.Matrix));
                _checkedMassStamp = mass.Stamp;
            }

            return _isMassSingular;
        }
    }

    /// <summary>
    /// Says how many times and how many matrices σM + A a step uses at once, so that all are kept. Each is 1 at first.
    /// </summary>
    public void Reserve(int times, int factorizations)
    {
        _mass.Capacity = Math.Max(_mass.Capacity, times);
        _stiffness.Capacity = _mass.Capacity;
        _factorizations.Capacity = Math.Max(_factorizations.Capacity, factorizations);
    }

    /// <summary>M at a time. The matrix holds until more other times than are reserved have been asked for.</summary>
    public LinearOperator Mass(double time) => StampedMass(time).Matrix;

    /// <summary>A at a time. The matrix holds until more other times than are reserved have been asked for.</summary>
    public LinearOperator Stiffness(double time) => StampedStiffness(time).Matrix;

    /// <summary>Adds <paramref name="weight"/> · f(<paramref name="time"/>) to <paramref name="result"/>.</summary>
    /// <exception cref="ArgumentException">
    /// The problem is nonlinear, so that f is not all of its right side.
    /// </exception>
    public void AddSource(double time, double weight, Span<double> result)
    {
        this.RequireLinear("A scheme or controller that calls AddSource");
        Work.Residuals++;
        Source.Add(Segment.DataTime(time), weight, result);
    }

    /// <summary>Computes f − A u, or whatever else M u′ equals. The spans must not overlap.</summary>
    public void Residual(double time, ReadOnlySpan<double> state, Span<double> result)
    {
        if (Nonlinear is not null)
        {
            Nonlinear.Residual(time, state, result);
            Nonlinear.ActiveSet?.Relieve(Segment.DataTime(time), state, result);
            return;
        }

        Refinement.ApplyStiffness(time, state, result);
        TensorPrimitives.Negate(result, result);
        AddSource(time, 1, result);
    }

    /// <summary>Computes u′ = M⁻¹(f − A u).</summary>
    public void Derivative(double time, ReadOnlySpan<double> state, Span<double> result)
    {
        _residual ??= new double[Size];
        Residual(time, state, _residual);
        Nonlinear?.Linearization.RenewMass(time, state);
        SolveMass(time, _residual, result);
    }

    /// <summary>
    /// Solves (<paramref name="shift"/> · M + A) x = b. If that fails, the step is abandoned and tried again with a
    /// smaller size.
    /// </summary>
    public void Solve(double time, double shift, ReadOnlySpan<double> rightHandSide, Span<double> solution) =>
        Solve(time, shift, rightHandSide, RelativeGoal, solution);

    /// <summary>Solves (<paramref name="shift"/> · M + A) x = b to a goal of the caller's own.</summary>
    public void Solve(
        double time,
        double shift,
        ReadOnlySpan<double> rightHandSide,
        in LinearSolveGoal goal,
        Span<double> solution
    )
    {
        ShiftedSolver solver = _factorizations.Prepare(shift, StampedMass(time), StampedStiffness(time))
            ?? throw new StepFailureException(FailureCause.SingularMatrix, "The matrix σM + A is singular.");
        Work.LinearSolves++;
        LinearSolveResult result = solver.Solve(rightHandSide, goal, solution);
        ResidualMeter?.Measure(shift, Mass(time), solution, Stiffness(time), solution, rightHandSide);
        Check(result);
        Refinement.Refine(solver, time, shift, rightHandSide, goal, solution);
    }

    /// <summary>
    /// Solves (<paramref name="shift"/> · M + A) x = b for a state, which an iterative solver finds from a guess to
    /// within a share of the tolerances.
    /// </summary>
    /// <remarks>The guess may be the same span as the solution. A direct solver does not read it.</remarks>
    public void SolveForState(
        double time,
        double shift,
        ReadOnlySpan<double> rightHandSide,
        ReadOnlySpan<double> guess,
        Span<double> solution
    ) => SolveForState(time, shift, rightHandSide, guess, solution, Norm);

    /// <summary>The same for a vector that has a norm of its own.</summary>
    internal void SolveForState(
        double time,
        double shift,
        ReadOnlySpan<double> rightHandSide,
        ReadOnlySpan<double> guess,
        Span<double> solution,
        ErrorNorm norm
    )
    {
        LinearSolveGoal goal = default;
        if (LinearSolver is IterativeSolver solver)
        {
            Require.Size(guess.Length, solution.Length, nameof(guess));
            guess.CopyTo(solution);

            // Nothing damps errors in a conserved total, so each step gets only its part of the span.
            double stepShare = Math.Clamp(1 / (shift * Duration), LeastStepShare, 1);
            double allowed = solver.ToleranceFactor * LocalShare * stepShare;
            goal = RelativeGoal with { HasGuess = true, WeightedError = allowed, Norm = norm.HasScale ? norm : null };
        }

        Solve(time, shift, rightHandSide, goal, solution);
    }

    /// <summary>Solves M x = b. The spans must not overlap.</summary>
    public void SolveMass(double time, ReadOnlySpan<double> rightHandSide, Span<double> solution)
    {
        StampedOperator mass = StampedMass(time);
        if (mass.Matrix is DiagonalOperator diagonal)
        {
            TensorPrimitives.Divide(rightHandSide, diagonal.Entries, solution);
            return;
        }

        _massSolver ??= new MassSolver(mass.Matrix, _chosenSolver, _defaultSolvers, Problem.InnerProduct);
        ShiftedSolver solver = _massSolver.Prepare(mass);
        Check(solver.Solve(rightHandSide, RelativeGoalOf(_massSolver.Method), solution));
    }

    /// <summary>A run of another problem on the same unknowns, which gives residuals and solves nothing.</summary>
    internal ProblemRun ForResidualsOf(LinearProblem other) =>
        new(other, Segment, LinearSolver, _defaultSolvers, Norm, new WorkCounters(), solves: false);

    /// <summary>Frees the linear solvers. The stepper that made this run calls it.</summary>
    internal void FreeSolvers()
    {
        _factorizations.Dispose();
        _massSolver?.Dispose();
    }

    /// <summary>Doubles what is reserved, for a scheme that runs with two step sizes.</summary>
    internal void ReserveTwice() => Reserve(2 * _mass.Capacity, 2 * _factorizations.Capacity);

    internal StampedOperator StampedMass(double time) => Nonlinear?.Linearization.Mass ?? LinearMass(time);

    internal StampedOperator StampedStiffness(double time) =>
        Nonlinear?.Linearization.Stiffness ?? LinearStiffness(time);

    internal StampedOperator LinearMass(double time) => _mass.At(Segment.DataTime(time));

    internal StampedOperator LinearStiffness(double time) => _stiffness.At(Segment.DataTime(time));

    /// <summary>Makes M and A of a nonlinear problem those of a state. In a linear problem they need none.</summary>
    internal void Linearize(double time, ReadOnlySpan<double> state) => Nonlinear?.Linearization.Renew(time, state);

    /// <summary>Moves the state of a nonlinear problem into its bounds at a restart, and linearises there.</summary>
    internal void Begin(Span<double> state)
    {
        if (Nonlinear is not null)
        {
            Nonlinear.Project(0, state);
            Linearize(0, state);
            _isMassSingular = ZeroRows.Exist(Mass(0));
            Norm.SharesRounding = _isMassSingular;
        }
    }

    /// <summary>
    /// Whether a condition holds in any process of a distributed run. All processes must ask together.
    /// </summary>
    internal bool InAnyProcess(bool condition) => Problem.InnerProduct.Largest(condition ? 1 : 0) > 0;

    /// <summary>Whether f depends on time in any process. All processes must ask together.</summary>
    internal bool SourceVaries() => InAnyProcess(Problem.Source.Dependence != TimeDependence.Constant);

    /// <summary>Counts the iterations of a solve, and abandons the step if it failed.</summary>
    internal void Check(LinearSolveResult result)
    {
        Work.LinearIterations += result.Iterations;
        if (!result.Converged)
        {
            throw new StepFailureException(
                FailureCause.LinearSolveFailed,
                Invariant($"A linear solve did not converge in {result.Iterations} iterations.")
            );
        }
    }

    // The default goal, which a direct solver gets, asks for all that rounding allows.
    private LinearSolveGoal RelativeGoalOf(LinearSolver solver)
    {
        if (solver is not IterativeSolver iterative)
        {
            return default;
        }

        return new LinearSolveGoal
        {
            RelativeError = iterative.ToleranceFactor * LocalShare * SmallShare * Norm.RelativeTolerance,
            Norm = Norm.HasScale ? Norm : null,
        };
    }
}
