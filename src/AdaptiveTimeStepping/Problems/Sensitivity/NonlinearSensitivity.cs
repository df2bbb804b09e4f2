namespace AdaptiveTimeStepping;

/// <summary>
/// The sensitivity equation of any problem, as the difference of the stage's residuals in the two moved problems. Each
/// is taken
/// at its own states, u + offset · s, so that it holds the derivatives by the solution too.
/// </summary>
internal sealed class NonlinearSensitivity(ProblemRun problem, Variation variation)
    : SensitivityEquation(problem, variation)
{
    private readonly MovedStage _low = new(problem, variation.Low);
    private readonly MovedStage _high = new(problem, variation.High);
    private readonly double[] _lowResidual = new double[problem.Size];

    // The moved states keep only the leading digits of offset · s.
    public override double Noise => State is [] ? 0 : VectorMath.Epsilon / Variation.Width * Norm.Of(State);

    public override void Residual(ReadOnlySpan<double> sensitivity, Span<double> result)
    {
        _low.Residual(Time, Shift, State, sensitivity, _lowResidual);
        _high.Residual(Time, Shift, State, sensitivity, result);
        Variation.Quotient(_lowResidual, result, result);
    }

    protected override void PoseHistory(
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double[]> pastStates,
        ReadOnlySpan<double[]> pastSensitivities
    )
    {
        _low.Pose(weights, pastStates, pastSensitivities);
        _high.Pose(weights, pastStates, pastSensitivities);
    }

    private sealed class MovedStage(ProblemRun main, MovedProblem moved)
    {
        private readonly ProblemRun _run = main.ForResidualsOf(moved.Problem);
        private readonly double[] _state = new double[main.Size];
        private readonly double[] _history = new double[main.Size];
        private readonly double[] _rate = new double[main.Size];

        public void Pose(
            ReadOnlySpan<double> weights,
            ReadOnlySpan<double[]> states,
            ReadOnlySpan<double[]> sensitivities
        )
        {
            _run.Segment = main.Segment;
            Array.Clear(_history);
            for (int j = 0; j < weights.Length; j++)
            {
                VectorMath.AddScaled(weights[j], MoveAndStore(states[j], sensitivities[j]), _history);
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
            VectorMath.Combine(shift, MoveAndStore(state, sensitivity), -1, _history, _rate);
            _run.Residual(time, _state, result);
            if (_run.Nonlinear is { } equation)
            {
                equation.SubtractStorage(time, _state, _rate, result);
                return;
            }

            _run.Mass(time).Apply(_rate, _state);
            Entrywise.Subtract(result, _state, result);
        }

        /// <summary>Sets the moved state, and returns what that stores.</summary>
        private double[] MoveAndStore(double[] state, ReadOnlySpan<double> sensitivity)
        {
            VectorMath.Combine(1, state, moved.Offset, sensitivity, _state);
            if (_run.Nonlinear?.Terms.Storage is not { } law)
            {
                return _state;
            }

            law.Store(_state, _rate);
            return _rate;
        }
    }
}
