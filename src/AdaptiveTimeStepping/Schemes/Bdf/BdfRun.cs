namespace AdaptiveTimeStepping;

/// <summary>
/// A run of BDF. It keeps past states, where the classical codes keep divided differences: the predictor, the error estimates and
/// the interpolant are then each one pass that only reads.
/// </summary>
internal sealed class BdfRun(ProblemRun problem, int maxOrder) : SchemeRun
{
    // The formulas lose stability when the step grows much faster than the controller's doubling.
    private const double MostGrowth = 2.5;

    // _states[0] is the last attempt, and _gaps[j] the time from _states[j + 1] to _states[j].
    private readonly double[][] _states = VectorMath.Allocate(maxOrder + 2, problem.Size);
    private readonly double[] _gaps = new double[maxOrder + 2];
    private readonly double[] _nodes = new double[maxOrder + 2];
    private readonly double[] _differences = new double[maxOrder + 2];
    private readonly double[] _rightHandSide = new double[problem.Size];
    private readonly double[] _slope = new double[problem.Size];
    private GalerkinRun? _starter;
    private int _known;
    private int _order;
    private bool _hasSlope;
    private bool _isAccepted;
    private bool _usedStarter;

    public override int InterpolantDegree => _usedStarter ? _starter!.InterpolantDegree : _order;

    /// <summary>If set, receives the attempt less its predictor when the error is estimated.</summary>
    internal double[]? Deviation { get; init; }

    public override void Restart(ReadOnlySpan<double> state)
    {
        state.CopyTo(_states[1]);
        (_known, _hasSlope, _isAccepted) = (1, false, false);
    }

    public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
    {
        Advance();
        if (_known > 1 && step.Order > 1 && step.Size > MostGrowth * _gaps[1])
        {
            (_known, _hasSlope) = (1, false);
        }

        (_order, _gaps[0]) = (step.Order, step.Size);
        Array.Fill(_differences, double.NaN);
        _usedStarter = _order > 1 && _known <= _order;
        if (_usedStarter)
        {
            TakeStartingStep(step, state, next);
            return;
        }

        if (_known == 1)
        {
            InventPastState(step, state);
        }

        _nodes[0] = 1;
        for (int j = 1; j < _nodes.Length; j++)
        {
            _nodes[j] = _nodes[j - 1] - (_gaps[j - 1] / step.Size);
        }

        double shift = Harmonic(_order) / step.Size;
        Span<double> values = stackalloc double[_order + 1];
        HistoryWeights(step.Size, values);
        VectorMath.Combine(values, _states.AsSpan(1), next);
        problem.Mass(step.End).Apply(next, _rightHandSide);
        problem.AddSource(step.End, 1, _rightHandSide);
        if (problem.LinearSolver is IterativeSolver)
        {
            Lagrange.Values(_nodes.AsSpan(1, _order + 1), 1, values);
            VectorMath.Combine(values, _states.AsSpan(1), next);
        }

        problem.SolveForState(step.End, shift, _rightHandSide, next, next);
        next.CopyTo(_states[0]);
    }

    public override double EstimateError()
    {
        if (_usedStarter)
        {
            // A starting step has no predictor. Its distance from a straight line is a cautious estimate.
            _starter!.Interpolate(0.5, _states[1], _states[0], _rightHandSide);
            return problem.Norm.Of([1, -0.5, -0.5], [_rightHandSide, _states[1], _states[0]]);
        }

        // The larger of the formula's truncation constant and that of the interpolant.
        return Math.Max(Math.Abs(TruncationConstant()), Ratio(_order)) * Difference(_order);
    }

    public override double EstimateError(int order)
    {
        if (order < 1 || order > maxOrder)
        {
            return double.NaN;
        }

        double constant = 1;
        for (int j = 1; j <= order; j++)
        {
            constant *= j * Ratio(j);
        }

        return constant * Difference(order);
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
            _starter!.Interpolate(fraction, state, next, result);
            return;
        }

        Span<double> weights = stackalloc double[_order + 1];
        Lagrange.Values(_nodes.AsSpan(0, _order + 1), fraction, weights);
        VectorMath.Combine(weights, _states, result);
    }

    public override SavedStep Save(
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        ReadOnlySpan<double[]> kept,
        StateKeeper keeper
    ) =>
        _usedStarter
            ? base.Save(state, next, kept, keeper)
            : new PolynomialStep(_nodes[..(_order + 1)], kept[..(_order + 1)].ToArray());

    /// <summary>
    /// Computes the global error of the last attempt, exact minus computed, in errors[0], from those of the last three states.
    /// An estimate needs no more than second order, but it must have the attempt's matrix.
    /// </summary>
    internal void SolveErrorEquation(in TimeStep step, double[][] errors)
    {
        // The exact solution misses the formula by a multiple of its distance from the predictor.
        // Equal steps also round their weights alike, so rounding adds up like a small source.
        Span<double> weights = [-TruncationConstant() / step.Size, 0, 0, 0, 4 * VectorMath.Epsilon / step.Size];
        HistoryWeights(step.Size, weights.Slice(1, Math.Min(_order + 1, 3)));
        VectorMath.Combine(weights, [Deviation!, errors[1], errors[2], errors[3], _states[0]], errors[0]);
        problem.Mass(step.End).Apply(errors[0], _rightHandSide);
        problem.Solve(
            step.End,
            Harmonic(_order) / step.Size,
            _rightHandSide,
            new LinearSolveGoal { RelativeError = 1e-3 },
            errors[0]
        );
    }

    /// <summary>The global error within the last attempt: that of its two ends, and that of the polynomial through the states.</summary>
    internal void InterpolateError(double fraction, double[][] errors, Span<double> result)
    {
        double share = 1;
        for (int j = 0; j <= _order; j++)
        {
            share *= (fraction - _nodes[j]) * Ratio(j);
        }

        VectorMath.Combine([fraction, 1 - fraction, share], [errors[0], errors[1], Deviation!], result);
    }

    private static double Harmonic(int order) => order == 0 ? 0 : Harmonic(order - 1) + (1.0 / order);

    /// <summary>The step over the time from past state j to the step's end.</summary>
    private double Ratio(int j) => 1 / (1 - _nodes[j + 1]);

    private double TruncationConstant()
    {
        double constant = -Harmonic(_order);
        for (int j = 0; j <= _order; j++)
        {
            constant += Ratio(j);
        }

        return constant;
    }

    /// <summary>u′ = p′ + σ(u − p), with p the polynomial through the last states, one for each weight. These are the weights of σp − p′.</summary>
    private void HistoryWeights(double size, Span<double> weights)
    {
        Span<double> slopes = stackalloc double[weights.Length];
        Lagrange.Values(_nodes.AsSpan(1, weights.Length), 1, weights);
        Lagrange.Slopes(_nodes.AsSpan(1, weights.Length), 1, slopes);
        VectorMath.Combine(Harmonic(_order) / size, weights, -1 / size, slopes, weights);

        // Unless they sum to σ beyond rounding, every equal step adds the same error. The smallest takes up the difference.
        double rest = Harmonic(_order) / size,
            lost = 0;
        foreach (double weight in weights[..^1])
        {
            double next = rest - weight,
                taken = rest - next;
            (rest, lost) = (next, lost + (rest - (next + taken)) + (taken - weight));
        }

        weights[^1] = rest + lost;
    }

    /// <summary>The weights of the attempt less the predictor of an order.</summary>
    private void DifferenceWeights(int order, Span<double> weights)
    {
        Lagrange.Values(_nodes.AsSpan(1, order + 1), 1, weights[1..]);
        VectorMath.Combine(-1, weights[1..], 0, weights[1..], weights[1..]);
        weights[0] = 1;
    }

    /// <summary>The norm of the attempt less the predictor of an order.</summary>
    private double Difference(int order)
    {
        if (double.IsNaN(_differences[order]) && !_usedStarter && order < Math.Max(_known, 2))
        {
            // The two orders below are nearly always asked for too.
            int count = order + 2;
            Span<double> weights = stackalloc double[3 * count],
                norms = stackalloc double[3];
            for (int k = 0; k < Math.Min(3, order); k++)
            {
                DifferenceWeights(order - k, weights.Slice(k * count, count - k));
            }

            problem.Norm.OfThree(weights, _states.AsSpan(0, count), norms, order == _order ? Deviation : default);
            for (int k = 0; k < Math.Min(3, order); k++)
            {
                _differences[order - k] = norms[k];
            }
        }

        return _differences[order];
    }

    // The history moves only now, so that the interpolant of an accepted step stays valid until the next attempt.
    private void Advance()
    {
        if (_isAccepted)
        {
            double[] oldest = _states[^1];
            Array.Copy(_states, 0, _states, 1, _states.Length - 1);
            Array.Copy(_gaps, 0, _gaps, 1, _gaps.Length - 1);
            (_states[0], _known, _isAccepted) = (oldest, Math.Min(_known + 1, maxOrder + 1), false);
        }
    }

    /// <summary>Puts a state one step back along the tangent, so that the first predictor is the explicit Euler step.</summary>
    private void InventPastState(in TimeStep step, ReadOnlySpan<double> state)
    {
        if (!_hasSlope)
        {
            InitialSlope.Compute(problem, step.Start, step.Size, state, _rightHandSide, _slope);
            _hasSlope = true;
        }

        VectorMath.Combine(1, state, -step.Size, _slope, _states[2]);
        _gaps[1] = step.Size;
    }

    /// <summary>A controller that asks for a high order from the first step gets its history from a Galerkin scheme of at least that order.</summary>
    private void TakeStartingStep(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
    {
        _starter ??= new GalerkinRun(problem, RadauRule.OfDegree(maxOrder <= 3 ? 1 : 2));
        _starter.Restart(state);
        _starter.Attempt(step, state, next);
        next.CopyTo(_states[0]);
    }
}
