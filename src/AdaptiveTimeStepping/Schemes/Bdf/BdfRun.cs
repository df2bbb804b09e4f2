namespace AdaptiveTimeStepping;

/// <summary>
/// A run of BDF. It keeps past states, where the classical codes keep divided differences: the predictor, the error
/// estimates and the interpolant are then each one pass that only reads.
/// </summary>
internal sealed class BdfRun(ProblemRun problem, int maxOrder) : SchemeRun
{
    // The formulas lose stability when the step grows much faster than the controller's doubling.
    private const double MostGrowth = 2.5;

    private readonly BdfFormula _formula = new(maxOrder);

    // _states[0] is the last attempt, and _sizes[j] the time from _states[j + 1] to _states[j].
    private readonly double[][] _states = VectorMath.Allocate(maxOrder + 2, problem.Size);
    private readonly double[] _sizes = new double[maxOrder + 2];

    // By order, the norm of the last attempt less its predictor; NaN until it has been measured.
    private readonly double[] _deviations = new double[maxOrder + 2];
    private readonly double[] _initialSlope = new double[problem.Size];
    private GalerkinRun? _starter;
    private int _pastStates;
    private bool _hasInitialSlope;
    private bool _isAccepted;
    private bool _usedStarter;

    public override int InterpolantDegree => _usedStarter ? Starter.InterpolantDegree : _formula.Order;

    /// <summary>If set, receives the attempt less its predictor when the error is estimated.</summary>
    internal double[]? Deviation { get; init; }

    /// <summary>If set, it is stepped in place of the problem.</summary>
    internal IBdfEquation? Equation { get; init; }

    /// <summary>The formula of the last attempt.</summary>
    internal BdfFormula Formula => _formula;

    /// <summary>The state at the end of the last attempt.</summary>
    internal double[] Newest => _states[0];

    /// <summary>That state, and then the past ones.</summary>
    internal ReadOnlySpan<double[]> States => _states;

    internal StageSolver Stages
    {
        get => field ??= StageSolver.For(problem);
        init;
    }

    /// <summary>A vector that others may use between two attempts.</summary>
    internal double[] Scratch => Stages.Scratch;

    private ErrorNorm Norm => Equation?.Norm ?? problem.Norm;

    // The starter keeps no bounds, and no sensitivity follows it. A solution under bounds is too rough to gain by it
    // anyway.
    private bool MayUseStarter => problem.Nonlinear?.ActiveSet is null && problem.Variations is [];

    /// <summary>
    /// A controller that asks for a high order with no history for it gets steps of a Galerkin scheme of at least that
    /// order. dG(1) has order 3, and dG(2) order 5.
    /// </summary>
    private GalerkinRun Starter => _starter ??= new GalerkinRun(problem, RadauRule.OfDegree(maxOrder <= 3 ? 1 : 2));

    public override void Restart(ReadOnlySpan<double> state)
    {
        state.CopyTo(_states[1]);
        _isAccepted = false;
        ForgetHistory();
    }

    public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
    {
        Attempt(step);
        Newest.CopyTo(next);
    }

    /// <summary>
    /// Attempts a step from the state of the last restart or the last accepted step, into <see cref="Newest"/>.
    /// </summary>
    public void Attempt(in TimeStep step)
    {
        // The history moves only now, so that the interpolant of an accepted step stays valid until the next attempt.
        if (_isAccepted)
        {
            AdvanceHistory();
        }

        bool growsTooFast = _pastStates > 1 && step.Size > MostGrowth * _sizes[1];
        if (growsTooFast && step.Order > 1)
        {
            ForgetHistory();
        }

        _sizes[0] = step.Size;
        Array.Fill(_deviations, double.NaN);
        bool lacksHistory = step.Order > 1 && _pastStates <= step.Order;
        _usedStarter = lacksHistory && MayUseStarter;
        if (_usedStarter)
        {
            Starter.Restart(_states[1]);
            Starter.Attempt(step, _states[1], Newest);
        }
        else
        {
            SolveFormula(lacksHistory ? step with { Order = Math.Max(_pastStates - 1, 1) } : step);
        }
    }

    public override double EstimateError()
    {
        if (!_usedStarter)
        {
            return _formula.ErrorConstant() * DeviationNorm(_formula.Order);
        }

        // A starting step has no predictor. Its distance from a straight line is a cautious estimate.
        double[] middle = Stages.Scratch;
        Starter.Interpolate(0.5, _states[1], _states[0], middle);
        return problem.Norm.Of([1, -0.5, -0.5], [middle, _states[1], _states[0]]);
    }

    public override double EstimateError(int order)
    {
        bool isInRange = order >= 1 && order <= maxOrder;
        if (!isInRange || _usedStarter)
        {
            return double.NaN;
        }

        return _formula.EqualStepErrorConstant(order) * DeviationNorm(order);
    }

    public override void Accept() => _isAccepted = true;

    public override void Interpolate(
        double fraction,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        Span<double> result
    )
    {
        if (_usedStarter)
        {
            Starter.Interpolate(fraction, state, next, result);
            return;
        }

        Span<double> weights = stackalloc double[_formula.Order + 1];
        Lagrange.Values(_formula.InterpolantNodes, fraction, weights);
        VectorMath.Combine(weights, _states, result);
    }

    public override SavedStep Save(
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        ReadOnlySpan<double[]> kept,
        StateKeeper keeper
    )
    {
        if (_usedStarter)
        {
            return base.Save(state, next, kept, keeper);
        }

        double[] nodes = _formula.InterpolantNodes.ToArray();
        return new PolynomialStep(nodes, kept[..nodes.Length].ToArray());
    }

    private void SolveFormula(in TimeStep step)
    {
        if (_pastStates == 1)
        {
            ExtrapolatePastState(step, _states[1]);
        }

        _formula.Set(step.Order, _sizes);
        int count = step.Order + 1;
        Span<double> predictor = stackalloc double[count];
        Span<double> history = stackalloc double[count];
        _formula.PredictorWeights(predictor);
        _formula.HistoryWeights(predictor, history);
        if (Equation is null)
        {
            Stages.Solve(step.End, _formula.Shift, _states.AsSpan(1, count), history, predictor, Newest);
        }
        else
        {
            Equation.Solve(step.End, _formula.Shift, _states.AsSpan(1, count), history, predictor, Newest);
        }
    }

    /// <summary>The norm of the attempt less the predictor of an order, or NaN if the history is too short.</summary>
    private double DeviationNorm(int order)
    {
        // The first step has a second past state too: the extrapolated one.
        bool hasPredictor = order < Math.Max(_pastStates, 2);
        if (hasPredictor && double.IsNaN(_deviations[order]))
        {
            MeasureDeviations(order);
        }

        return _deviations[order];
    }

    // The two orders below are nearly always asked for too, so one pass measures all three.
    private void MeasureDeviations(int order)
    {
        int count = order + 2;
        int orders = Math.Min(3, order);
        Span<double> weights = stackalloc double[3 * count];
        Span<double> norms = stackalloc double[3];
        for (int k = 0; k < orders; k++)
        {
            _formula.DeviationWeights(weights.Slice(k * count, count - k));
        }

        Span<double> kept = order == _formula.Order ? Deviation : default;
        Norm.OfThree(weights, _states.AsSpan(0, count), norms, kept);
        for (int k = 0; k < orders; k++)
        {
            _deviations[order - k] = norms[k];
        }
    }

    private void ForgetHistory()
    {
        _pastStates = 1;
        _hasInitialSlope = false;
    }

    private void AdvanceHistory()
    {
        VectorMath.Rotate(_states);
        Array.Copy(_sizes, 0, _sizes, 1, _sizes.Length - 1);
        _pastStates = Math.Min(_pastStates + 1, maxOrder + 1);
        _isAccepted = false;
    }

    /// <summary>Puts a state one step back along the tangent, so that the first predictor is explicit Euler.</summary>
    private void ExtrapolatePastState(in TimeStep step, double[] state)
    {
        if (Equation is not null)
        {
            Equation.WriteSlope(step, state, _initialSlope);
        }
        else if (!_hasInitialSlope)
        {
            InitialSlope.Compute(problem, step.Start, step.Size, state, Stages.Scratch, _initialSlope);
            _hasInitialSlope = true;
        }

        VectorMath.Combine(1, state, -step.Size, _initialSlope, _states[2]);
        _sizes[1] = step.Size;
    }
}
