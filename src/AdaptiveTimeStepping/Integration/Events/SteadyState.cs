namespace AdaptiveTimeStepping;

/// <summary>
/// Tells when the change that is still to come is within the tolerances. One implicit step as long as the last segment
/// measures it: that gives the distance from the steady state for the modes that will settle, and the drift for those
/// that will not.
/// </summary>
internal sealed class SteadyState(SchemeIntegrator integrator, double end)
{
    // Half the tolerance is left for the error of the state itself. Two digits of the change are enough to tell.
    private const double MostChange = 0.5;
    private const double SolveAccuracy = 0.01;

    // The data are checked at so many times in a step. It is a prime, so that no usual period falls in step with them.
    private const int DataChecks = 61;

    // The time at which the solution became steady is found to within this factor.
    private const double TimeResolution = 1.02;
    private const int MostHalvings = 40;

    // One probe finds growth on time scales within this factor. After it has found any, the next waits for the time to
    // be multiplied by the second.
    private const double ProbeRange = 30;
    private const double WaitAfterGrowth = 2;

    private readonly ProblemRun _problem = integrator.Problem.Problem.HasConservedStates
        ? throw Require.Must(
            nameof(SolverOptions.StopAtSteadyState),
            "be false with ConservedStorage, where a steady content is no steady solution"
        )
        : integrator.Problem;
    private readonly double[] _state = new double[integrator.State.Length];
    private readonly double[] _residual = new double[integrator.State.Length];
    private readonly double[] _change = new double[integrator.State.Length];

    // The later time that was checked last. If its data disturbed the state they probably still do, so it comes first.
    private double _lastChecked;
    private double _unstableUntil = double.NegativeInfinity;

    /// <summary>The fraction of the step just accepted at which the solution became steady, if it did.</summary>
    public double? Find(in TimeStep step)
    {
        if (_problem.Segment.End < end)
        {
            return null;
        }

        _problem.Norm.Weigh(integrator.State);
        _problem.Linearize(step.End, integrator.State);
        if (!IsSteady(step.End, integrator.State) || !StaysSteadyAfter(step.End) || IsUnstable(step.End))
        {
            return null;
        }

        // The drift of a bound shows in no residual.
        if (_problem.Nonlinear is { ActiveSet: not null } && !IsSteady(step.Start, integrator.State))
        {
            return null;
        }

        // Within the step, the solution is steady no sooner than the data are.
        double dataSettle = _problem.Problem.IsConstant ? 0 : WhenDataSettle(step);
        return WhenSolutionSettles(step, Math.Max(dataSettle - (1.0 / DataChecks), 0));
    }

    private bool StaysSteadyAfter(double time)
    {
        bool isStillAhead = _lastChecked > time && _lastChecked <= _problem.Duration;
        if (isStillAhead && !IsSteady(_lastChecked, integrator.State))
        {
            return false;
        }

        // Data that will change again show it at their extremes.
        foreach (double later in integrator.Jumps.Extremes(time).Append(_problem.Duration))
        {
            _lastChecked = later;
            if (!IsSteady(later, integrator.State))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether a mode grows. However little of it there is now, the state will not stay as it is.</summary>
    private bool IsUnstable(double time)
    {
        if (_problem.Origin + time <= _unstableUntil)
        {
            return true;
        }

        bool grows = SpansToProbe(time).Any(span => GrowthProbe.RateAt(_problem, time, span) > 0);
        if (grows)
        {
            _unstableUntil = _problem.Origin + (WaitAfterGrowth * time);
        }

        return grows;
    }

    /// <summary>From the time left down to the time so far. What grows faster would have shown already.</summary>
    private IEnumerable<double> SpansToProbe(double time)
    {
        for (double span = _problem.Duration - time; span > 0; span /= ProbeRange)
        {
            yield return span;
            if (span <= ProbeRange * time)
            {
                yield break;
            }
        }
    }

    /// <summary>The fraction of the step from which the data hold the state at its end steady.</summary>
    private double WhenDataSettle(in TimeStep step)
    {
        int check = DataChecks;
        while (check > 0 && IsSteady(step.At((check - 1.0) / DataChecks), integrator.State))
        {
            check--;
        }

        return (double)check / DataChecks;
    }

    private double WhenSolutionSettles(in TimeStep step, double earliest)
    {
        double unsteady = earliest;
        double steady = 1;
        for (int i = 0; i < MostHalvings && step.At(steady) > TimeResolution * step.At(unsteady); i++)
        {
            double middle = (unsteady + steady) / 2;
            integrator.Interpolate(middle, _state);
            if (IsSteady(step.At(middle), _state) && IsSteady(step.End, _state))
            {
                steady = middle;
            }
            else
            {
                unsteady = middle;
            }
        }

        return steady;
    }

    private bool IsSteady(double time, ReadOnlySpan<double> state)
    {
        var goal = new LinearSolveGoal { RelativeError = SolveAccuracy };
        if (_problem.Nonlinear is not { ActiveSet: not null } bounded)
        {
            _problem.Residual(time, state, _residual);
            _problem.Solve(time, 1 / _problem.Duration, _residual, goal, _change);
            return _problem.Norm.Of(_change) <= MostChange;
        }

        // A bound stops a change, and causes one if it has moved.
        bounded.Residual(time, state, _residual);
        bounded.HoldPressed(time, state, _residual);
        _problem.Solve(time, 1 / _problem.Duration, _residual, goal, _change);
        VectorMath.AddScaled(1, state, _change);
        bounded.Project(time, _change);
        VectorMath.AddScaled(-1, state, _change);
        return _problem.Norm.Of(_change) <= MostChange;
    }
}
