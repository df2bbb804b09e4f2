namespace AdaptiveTimeStepping;

/// <summary>
/// Tells when the change that is still to come is within the tolerances. One implicit step as long as the last segment measures it:
/// that gives the distance from the steady state for the modes that will settle, and the drift for those that will not.
/// </summary>
internal sealed class SteadyState(ProblemRun problem, StepLoop loop, double end)
{
    private const int Checks = 61;

    private readonly double[] _state = new double[problem.Size];
    private readonly double[] _load = new double[problem.Size];
    private readonly double[] _change = new double[problem.Size];
    private double _disturbance;

    /// <summary>The fraction of the step just accepted at which the solution became steady, if it did so by <paramref name="reached"/>.</summary>
    public double? Find(in TimeStep step, double reached)
    {
        if (problem.Segment.End < end || reached < 1)
        {
            return null;
        }

        problem.Norm.Weigh(loop.State);

        if (
            !IsSteady(step.End, loop.State)
            || (_disturbance > step.End && _disturbance <= problem.Duration && !IsSteady(_disturbance, loop.State))
        )
        {
            return null;
        }

        // Data that will change again show it at their extremes.
        foreach (double time in loop.Jumps.Extremes(step.End).Append(problem.Duration))
        {
            if (!IsSteady(_disturbance = time, loop.State))
            {
                return null;
            }
        }

        // Within the step, the solution is steady no sooner than the data are.
        double earliest = problem.Problem.IsConstant ? 0 : 1;
        for (int k = Checks - 1; earliest > 0 && IsSteady(step.At((double)k / Checks), loop.State); k--)
        {
            earliest = (double)k / Checks;
        }

        double low = Math.Max(earliest - (1.0 / Checks), 0),
            high = 1;
        for (int halving = 0; halving < 40 && step.At(high) > 1.02 * step.At(low); halving++)
        {
            double middle = (low + high) / 2;
            loop.Attempts.Interpolate(middle, loop.Previous, loop.State, _state);
            (low, high) =
                IsSteady(step.At(middle), _state) && IsSteady(step.End, _state) ? (low, middle) : (middle, high);
        }

        return high;
    }

    // Half the tolerance is left for the error of the state itself.
    private bool IsSteady(double time, ReadOnlySpan<double> state)
    {
        problem.Residual(time, state, _load);
        problem.Solve(time, 1 / problem.Duration, _load, new LinearSolveGoal { RelativeError = 0.01 }, _change);
        return problem.Norm.Of(_change) <= 0.5;
    }
}
