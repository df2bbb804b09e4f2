using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// The one damped Newton method. Its error is judged from the corrections, in the norm of the truncation error and
/// scaled by a tolerance factor. If a correction is larger than the last, or leaves the domain of a term, it first
/// renews the Jacobian, then damps, and at last fails, which cuts the step. Under bounds it is the primal–dual active
/// set method.
/// </summary>
internal sealed class NewtonIteration(ProblemRun problem, IStageEquation equation, int stages)
{
    // A correction may be halved once for so many iterations of the limit. A low limit means that a shorter step is the
    // better remedy.
    private const int IterationsPerHalving = 3;

    // A correction of this share of the goal ends the iteration, whatever is known of its rate.
    private const double NegligibleShare = 1e-3;

    // No goal lies below this many roundings of the state.
    private const double LeastRoundings = 16;

    // A front may move by only one node in an iteration. Those iterations have a limit of their own.
    private const int MostChangesOfPiece = 200;

    private readonly NewtonCorrection _correction = new(problem, equation, stages);
    private readonly ContractionRate _rate = new();

    // The iterate that the last correction was added to, if the iteration has gone on from it.
    private Retreat? _retreat;

    private double[] Previous => field ??= new double[stages * problem.Size];

    private JacobianAge Jacobian => _correction.Jacobian;

    private double Goal =>
        Math.Max(
            problem.Newton.ToleranceFactor * problem.LocalShare,
            LeastRoundings * VectorMath.Epsilon / problem.Norm.RelativeTolerance
        );

    /// <summary>Turns a guess into the solution of the equation as it is now posed.</summary>
    /// <exception cref="StepFailureException">There is no convergence, or the guess is outside the domain.</exception>
    public void Solve(Span<double> iterate, int iterationLimit)
    {
        problem.Nonlinear!.Project(equation.Time, iterate);
        _rate.Age();
        _retreat = null;
        Jacobian.BeginStage(iterate);
        int iterations = 0;
        int changesOfPiece = 0;
        while (iterations < iterationLimit && changesOfPiece < MostChangesOfPiece)
        {
            _correction.Find(iterate, isFirst: iterations + changesOfPiece == 0);
            double? rate = MeasuredRate();
            if (IsWorse(rate))
            {
                if (!TryRecover(iterate, mostHalvings: iterationLimit / IterationsPerHalving))
                {
                    break;
                }

                continue;
            }

            if (Advance(iterate, rate))
            {
                return;
            }

            iterations += _correction.HasChangedPiece ? 0 : 1;
            changesOfPiece += _correction.HasChangedPiece ? 1 : 0;
        }

        _rate.Forget();
        Jacobian.IsSlow = true;
        throw _correction.Fault ?? NoConvergence();
    }

    /// <summary>The correction over the last, if they are for the same piece of the equation.</summary>
    private double? MeasuredRate() => _correction.HasChangedPiece ? null : _correction.Size / _retreat?.Size;

    private bool IsWorse(double? rate)
    {
        bool isNoise = _correction.Size <= Goal && Jacobian.IsOfThisStage;
        return !double.IsFinite(_correction.Size) || (rate >= 1 && !isNoise);
    }

    /// <summary>
    /// Renews the Jacobian at the last good iterate or, if it was new there, goes half the way back. Returns false if
    /// neither is left to try.
    /// </summary>
    private bool TryRecover(Span<double> iterate, int mostHalvings)
    {
        if (_retreat is { HadNewJacobian: true } retreat)
        {
            _retreat = retreat with { Halvings = retreat.Halvings + 1 };
            VectorMath.Combine(0.5, Previous, 0.5, iterate, iterate);
            Jacobian.NoteMove();
            return retreat.Halvings < mostHalvings;
        }

        if (_retreat is not null)
        {
            Previous.CopyTo(iterate);
            _retreat = null;
        }
        else if (Jacobian.IsAtIterate)
        {
            return false;
        }

        Jacobian.Renew(iterate);
        return true;
    }

    /// <summary>Adds the correction, and returns whether that ends the iteration.</summary>
    private bool Advance(Span<double> iterate, double? rate)
    {
        if (rate is { } measured)
        {
            _rate.Measure(measured, _retreat!.Value.Size);
            Jacobian.IsSlow = measured > JacobianAge.SlowRate;
        }

        bool hasConverged = HasConverged(rate);
        if (hasConverged)
        {
            _correction.AddTo(iterate);
            return true;
        }

        // After slow progress the correction is found again, with a new Jacobian.
        if (Jacobian.IsSlow && !Jacobian.IsAtIterate)
        {
            Jacobian.Renew(iterate);
            _retreat = null;
            return false;
        }

        _retreat = new Retreat(_correction.Size, Jacobian.IsAtIterate, Halvings: 0);
        iterate.CopyTo(Previous);
        _correction.AddTo(iterate);
        _correction.Confine(Previous, iterate);
        Jacobian.NoteMove();
        return false;
    }

    /// <summary>With a rate ρ, the error left after a correction is ρ/(1 − ρ) of it.</summary>
    private bool HasConverged(double? measuredRate)
    {
        double size = _correction.Size;
        bool isTrusted = measuredRate is not null && Jacobian.IsOfThisStage;
        if (size <= (isTrusted ? Goal : NegligibleShare * Goal))
        {
            return true;
        }

        // What was learnt on one side of a kink says nothing of a correction that may cross it.
        double rate = measuredRate ?? (problem.Nonlinear!.MayHaveKinks ? 1 : _rate.After(size, Jacobian.IsOfThisStage));
        return rate * size <= (1 - rate) * Goal;
    }

    private StepFailureException NoConvergence() =>
        new(
            FailureCause.NonlinearSolveFailed,
            Invariant($"Newton's method did not converge. Its last correction was largest at {_correction.Place()}.")
        );

    /// <summary>What is known of the iterate that can be gone back to.</summary>
    /// <param name="Size">The norm of its correction.</param>
    /// <param name="HadNewJacobian">Whether that came from the Jacobian at the iterate itself.</param>
    /// <param name="Halvings">How often the correction has been halved since.</param>
    private readonly record struct Retreat(double Size, bool HadNewJacobian, int Halvings);
}
