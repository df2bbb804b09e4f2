namespace AdaptiveTimeStepping;

/// <summary>
/// The coefficients of one BDF step on uneven past steps. With p the polynomial through the past states, which is the
/// predictor, the formula sets u′ = p′ + σ(u − p) at the end of the step.
/// </summary>
internal sealed class BdfFormula(int maxOrder)
{
    // The times of the new state and of the past ones, newest first, as fractions of the step: 1, 0 and then below 0.
    private readonly double[] _nodes = new double[maxOrder + 2];

    // 1 + ½ + … + 1/order. It does not depend on the past steps, so equal steps share their factorisation.
    private double _leadingCoefficient;
    private double _size;

    public int Order { get; private set; }

    /// <summary>σ.</summary>
    public double Shift => _leadingCoefficient / _size;

    /// <summary>The nodes of the step's interpolant: those of the new state and of the states before it.</summary>
    public ReadOnlySpan<double> InterpolantNodes => _nodes.AsSpan(0, Order + 1);

    /// <summary>Sets the order, and the sizes of this step and of those before it, newest first.</summary>
    public void Set(int order, ReadOnlySpan<double> sizes)
    {
        Order = order;
        _size = sizes[0];
        _leadingCoefficient = 0;
        for (int j = 1; j <= order; j++)
        {
            _leadingCoefficient += 1.0 / j;
        }

        _nodes[0] = 1;
        for (int j = 1; j < _nodes.Length; j++)
        {
            _nodes[j] = _nodes[j - 1] - (sizes[j - 1] / _size);
        }
    }

    /// <summary>The weights of as many past states as there are weights, in p at the end of the step.</summary>
    public void PredictorWeights(Span<double> weights) => Lagrange.Values(_nodes.AsSpan(1, weights.Length), 1, weights);

    /// <summary>The weights of the past states in σp − p′, from their <see cref="PredictorWeights"/>.</summary>
    public void HistoryWeights(ReadOnlySpan<double> predictor, Span<double> weights)
    {
        Lagrange.Slopes(_nodes.AsSpan(1, weights.Length), 1, weights);
        VectorMath.Combine(Shift, predictor, -1 / _size, weights, weights);

        // Unless they sum to σ beyond rounding, every equal step adds the same error. The smallest takes up the rest.
        weights[^1] = CompensatedRemainder(Shift, weights[..^1]);
    }

    /// <summary>The weights of the new state and the past ones in u − p.</summary>
    public void DeviationWeights(Span<double> weights)
    {
        PredictorWeights(weights[1..]);
        weights[0] = 1;
        for (int j = 1; j < weights.Length; j++)
        {
            weights[j] = -weights[j];
        }
    }

    /// <summary>The multiple of (u − p)/τ by which the exact solution misses the formula.</summary>
    public double TruncationConstant()
    {
        double constant = -_leadingCoefficient;
        for (int j = 0; j <= Order; j++)
        {
            constant += StepRatio(j);
        }

        return constant;
    }

    /// <summary>The local error over u − p: the larger of the formula's constant and that of the interpolant.</summary>
    public double ErrorConstant() => Math.Max(Math.Abs(TruncationConstant()), StepRatio(Order));

    /// <summary>The error that equal steps of this size would have at an order, over that order's u − p.</summary>
    public double EqualStepErrorConstant(int order)
    {
        double constant = 1;
        for (int j = 1; j <= order; j++)
        {
            constant *= j * StepRatio(j);
        }

        return constant;
    }

    /// <summary>The error of the interpolant at a fraction of the step, over u − p.</summary>
    public double InterpolationErrorConstant(double fraction)
    {
        double constant = 1;
        for (int j = 0; j <= Order; j++)
        {
            constant *= (fraction - _nodes[j]) * StepRatio(j);
        }

        return constant;
    }

    /// <summary>total − Σ terms, with the rounding of each subtraction carried along by Knuth's two-sum.</summary>
    private static double CompensatedRemainder(double total, ReadOnlySpan<double> terms)
    {
        double rest = total;
        double lost = 0;
        foreach (double term in terms)
        {
            double next = rest - term;
            double taken = rest - next;
            lost = lost + (rest - (next + taken)) + (taken - term);
            rest = next;
        }

        return rest + lost;
    }

    /// <summary>The step over the time from past state j to the step's end.</summary>
    private double StepRatio(int j) => 1 / (1 - _nodes[j + 1]);
}
