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
        FitPoint point = model.At(start);
        while (Linearized(point).Removable > Goal(point) && model.Runs < MostRuns && _damping < MostDamping)
        {
            if (model.TryAt(TrialValues(point), point) is { } trial && IsBetter(trial, point))
            {
                point = trial;
                _damping /= DampingFactor;
            }
            else if (IsWithinNoise(point))
            {
                break;
            }
            else
            {
                _damping = Math.Max(_damping * DampingFactor, FirstDamping);
            }
        }

        return (point, IsWithinNoise(point) || Linearized(point).Removable <= StalledMargin * Goal(point));
    }

    private static double Goal(FitPoint point) =>
        Math.Max(ShareOfScatter * point.Misfit / Math.Sqrt(point.Residuals.Count), NegligibleNoise * point.Noise);

    private bool IsWithinNoise(FitPoint point) => Linearized(point).Removable <= ShareOfNoise * point.Noise;

    /// <summary>A parameter stays on a bound that the residuals press it against.</summary>
    private LinearFit Linearized(FitPoint point)
    {
        return new LinearFit(point, model.Tolerance, IsFree);

        bool IsFree(int j)
        {
            double pull = point.Jacobian.Column(j).DotProduct(point.Residuals);
            return pull > 0
                ? point.Values[j] < model.Parameters[j].Maximum
                : point.Values[j] > model.Parameters[j].Minimum;
        }
    }

    /// <summary>
    /// The move of a parameter whose effect is as large as the noise. No shorter one could be judged.
    /// </summary>
    private static double MoveOfNoise(FitPoint point, int j) =>
        point.Noise / Math.Max(point.Jacobian.Column(j).L2Norm(), double.Epsilon);

    private static double Limited(double move, double longest) => Math.Clamp(move, -longest, longest);

    private double[] TrialValues(FitPoint point)
    {
        double[] step = Linearized(point).Step(_damping);

        return
        [
            .. model.Parameters.Select(
                (parameter, j) =>
                    Math.Clamp(
                        point.Values[j]
                            + Limited(step[j], LongestMove * Math.Max(point.Scales[j], MoveOfNoise(point, j))),
                        parameter.Minimum,
                        parameter.Maximum
                    )
            ),
        ];
    }

    /// <summary>Near the minimum the misfits differ by less than their noise, and the derivatives decide.</summary>
    private bool IsBetter(FitPoint trial, FitPoint point) =>
        Math.Abs(trial.Misfit - point.Misfit) > ShareOfNoise * point.Noise
            ? trial.Misfit < point.Misfit
            : Linearized(trial).Removable < Linearized(point).Removable;
}
