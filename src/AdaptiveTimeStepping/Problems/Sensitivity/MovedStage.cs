namespace AdaptiveTimeStepping;

/// <summary>The residual of a stage in a moved problem, at the moved states u + offset · s.</summary>
internal sealed class MovedStage(ProblemRun main, MovedProblem moved)
{
    private readonly ProblemRun _run = main.ForResidualsOf(moved.Problem);
    private readonly double[] _state = new double[main.Size];
    private readonly double[] _stored = new double[main.Size];
    private readonly double[] _history = new double[main.Size];
    private readonly double[] _rate = new double[main.Size];

    /// <summary>Sums what the past states store.</summary>
    public void Pose(ReadOnlySpan<double> weights, ReadOnlySpan<double[]> states, ReadOnlySpan<double[]> sensitivities)
    {
        _run.Segment = main.Segment;
        Array.Clear(_history);
        for (int j = 0; j < weights.Length; j++)
        {
            VectorMath.Combine(1, states[j], moved.Offset, sensitivities[j], _state);
            VectorMath.AddScaled(weights[j], StoredIn(_state), _history);
        }
    }

    public void Residual(
        double time,
        double shift,
        double[] state,
        ReadOnlySpan<double> sensitivity,
        Span<double> result
    )
    {
        VectorMath.Combine(1, state, moved.Offset, sensitivity, _state);
        VectorMath.Combine(shift, StoredIn(_state), -1, _history, _rate);
        _run.Residual(time, _state, result);
        if (_run.Nonlinear is { } equation)
        {
            equation.SubtractStorage(time, _state, _rate, result);
            return;
        }

        using var product = new Borrowed(result.Length);
        _run.Mass(time).Apply(_rate, product.Span);
        Entrywise.Subtract(result, product.Span, result);
    }

    /// <summary>It holds until the next call.</summary>
    private double[] StoredIn(double[] state)
    {
        IStorageLaw? law = _run.Nonlinear?.Terms.Storage;
        law?.Store(state, _stored);
        return law is null ? state : _stored;
    }
}
