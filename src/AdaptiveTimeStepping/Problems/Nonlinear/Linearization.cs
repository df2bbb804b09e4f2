namespace AdaptiveTimeStepping;

/// <summary>
/// The matrices that stand for M and A in a nonlinear run: the derivatives of its equation at some recent state.
/// They last until they are renewed, and so do their factorisations.
/// </summary>
internal sealed class Linearization(ProblemRun problem, NonlinearRun equation)
{
    // A held unknown gets this multiple of the largest entries on its diagonal. Unlike a row of the identity, that
    // keeps the matrix's pattern and symmetry.
    private const double HoldingFactor = 1e10;

    private readonly ChangingSum _mass = new();
    private readonly ChangingSum _stiffness = new();
    private readonly ChangingSum _heldStiffness = new();
    private readonly ColumnScaling _massByState = new();
    private readonly ColumnScaling _stiffnessByState = new();
    private LinearOperator? _freeStiffness;
    private long _clock;

    public StampedOperator Mass { get; private set; }

    public StampedOperator Stiffness { get; private set; }

    private DiagonalOperator Capacities => field ??= new DiagonalOperator(problem.Size);

    // The derivatives of u by the state that are in the matrices.
    private double[] ValueSlopes => field ??= new double[problem.Size];

    private double[] Scratch => field ??= new double[problem.Size];

    private bool HasConstantMass =>
        problem.Problem.Mass.Dependence == TimeDependence.Constant && !equation.HasNonlinearStorage;

    public void Renew(double time, ReadOnlySpan<double> state)
    {
        RenewMass(time, state);
        RenewStiffness(time, state);
    }

    public void RenewMass(double time, ReadOnlySpan<double> state)
    {
        LinearOperator mass = problem.LinearMass(time).Matrix;
        if (HasConstantMass)
        {
            Mass = new StampedOperator(mass, Stamp: 1);
            return;
        }

        equation.Terms.WriteCapacities(problem.Segment.DataTime(time), equation.ValuesOf(state), Capacities.Entries);
        equation.Terms.Storage?.WriteSlopes(state, Scratch);
        mass = _mass.Of([1, 1], [mass, Capacities]);
        Mass = Stamped(equation.Terms.Storage is null ? mass : _massByState.Of(mass, Scratch));
    }

    public void RenewStiffness(double time, ReadOnlySpan<double> state)
    {
        problem.Work.Jacobians++;
        LinearOperator jacobian = equation.Terms.Jacobian(problem.Segment.DataTime(time), equation.ValuesOf(state));
        _freeStiffness = _stiffness.Of([1, -1], [problem.LinearStiffness(time).Matrix, jacobian]);
        if (equation.States is { } states)
        {
            states.WriteSlopes(state, ValueSlopes);
            _freeStiffness = _stiffnessByState.Of(_freeStiffness, ValueSlopes);
        }

        HoldActiveSet();
    }

    /// <summary>
    /// Whether a state lies on another piece of its <see cref="IStateMap"/> than the matrices are for.
    /// </summary>
    public bool IsForOtherPiece(ReadOnlySpan<double> state)
    {
        if (equation.States is not { } states)
        {
            return false;
        }

        states.WriteSlopes(state, Scratch);
        return !VectorMath.AreIdentical(Scratch, ValueSlopes);
    }

    /// <summary>Makes solves leave alone the unknowns that the <see cref="ActiveSet"/> now marks.</summary>
    public void HoldActiveSet()
    {
        LinearOperator free = _freeStiffness!;
        Stiffness = Stamped(
            equation.ActiveSet is { } active
                ? _heldStiffness.Of([1, HoldingFactor * SizeOfEntries(free)], [free, active.Marks])
                : free
        );
    }

    private double SizeOfEntries(LinearOperator matrix)
    {
        ZeroRows.Mark(matrix, Scratch);
        return VectorMath.MaxMagnitude(Scratch);
    }

    private StampedOperator Stamped(LinearOperator matrix)
    {
        _clock++;
        return new StampedOperator(matrix, _clock);
    }
}
