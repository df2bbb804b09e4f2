namespace AdaptiveTimeStepping;

/// <summary>
/// The method of Levenberg and Marquardt, with steps projected onto the bounds. MathNet's does not serve: it cannot
/// learn that a trial is invalid, as a negative conductivity is, and it knows nothing of the noise of a run.
/// </summary>
internal sealed class LevenbergMarquardt(FitModel model)
{
    private const int MostRuns = 200;

    // The damping is relative to columns of length 1. It rises after a trial that fails, and falls after one that
    // succeeds.
    private const double FirstDamping = 1e-4;
    private const double DampingFactor = 10;
    private const double MostDamping = 1e8;

    // No parameter moves by more than this multiple of its scale at once, which keeps it from running off to where it
    // has no effect.
    private const double LongestMove = 3;

    // The fit ends within this share of a standard error from the minimum, or this share of the runs' noise.
    private const double ShareOfScatter = 1e-3;
    private const double NegligibleNoise = 1e-3;

    // A run mostly errs by about this share of what it may. Within that, a trial that fails ends the fit.
    private const double ShareOfNoise = 0.1;

    // If no step helps any more, being within this multiple of that goal will do.
    private const double StalledMargin = 100;

    private double _damping = FirstDamping;

    public (FitPoint Best, bool HasConverged) Minimize(double[] start)
    {
        var current = new Candidate(model.At(start), model);
        while (current.Linear.Removable > current.Goal && model.Runs < MostRuns && _damping < MostDamping)
        {
            if (TryStep(current) is { } trial && IsBetter(trial, current))
            {
                current = trial;
                _damping /= DampingFactor;
            }
            else if (current.IsWithinNoise)
            {
                break;
            }
            else
            {
                _damping = Math.Max(_damping * DampingFactor, FirstDamping);
            }
        }

        return (current.Point, current.IsWithinNoise || current.Linear.Removable <= StalledMargin * current.Goal);
    }

    /// <summary>
    /// The move of a parameter whose effect is as large as the noise. No shorter one could be judged.
    /// </summary>
    private static double MoveOfNoise(FitPoint point, int j) =>
        point.Noise / Math.Max(point.Jacobian.Column(j).L2Norm(), double.Epsilon);

    /// <summary>Near the minimum the misfits differ by less than their noise, and the derivatives decide.</summary>
    private static bool IsBetter(Candidate trial, Candidate current) =>
        Math.Abs(trial.Point.Misfit - current.Point.Misfit) > ShareOfNoise * current.Point.Noise
            ? trial.Point.Misfit < current.Point.Misfit
            : trial.Linear.Removable < current.Linear.Removable;

    /// <summary>Null if the step leads to values at which the equation cannot be solved.</summary>
    private Candidate? TryStep(Candidate current)
    {
        FitPoint point = current.Point;
        double[] step = current.Linear.Step(_damping);
        double[] values = [.. model.Parameters.Select(Moved)];
        return model.TryAt(values, point) is { } trial ? new Candidate(trial, model) : null;

        double Moved(Parameter parameter, int j)
        {
            double longest = LongestMove * Math.Max(point.Scales[j], MoveOfNoise(point, j));
            double move = Math.Clamp(step[j], -longest, longest);
            return Math.Clamp(point.Values[j] + move, parameter.Minimum, parameter.Maximum);
        }
    }

    /// <summary>A point with its linear problem, which is decomposed at most once.</summary>
    private sealed class Candidate(FitPoint point, FitModel model)
    {
        public FitPoint Point => point;

        public LinearFit Linear => field ??= new LinearFit(point, model.Tolerance, IsFree);

        /// <summary>The fit ends when a step could remove no more than this from the residuals.</summary>
        public double Goal =>
            Math.Max(ShareOfScatter * point.Misfit / Math.Sqrt(point.Residuals.Count), NegligibleNoise * point.Noise);

        public bool IsWithinNoise => Linear.Removable <= ShareOfNoise * point.Noise;

        /// <summary>A parameter stays on a bound that the residuals press it against.</summary>
        private bool IsFree(int j)
        {
            double pull = point.Jacobian.Column(j).DotProduct(point.Residuals);
            return pull > 0
                ? point.Values[j] < model.Parameters[j].Maximum
                : point.Values[j] > model.Parameters[j].Minimum;
        }
    }
}
