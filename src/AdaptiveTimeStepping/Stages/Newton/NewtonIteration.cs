using System.Numerics.Tensors;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// The one damped Newton method. Its error is judged from the corrections, in the norm of the truncation error and
/// scaled by a tolerance factor. If a correction is larger than the last, or leaves the domain of a term, it first
/// renews the Jacobian, then damps, and at last fails, which cuts the step. Under bounds it is the primal–dual active
/// set method.
/// </summary>
internal sealed class NewtonIteration(ProblemRun problem, int stages)
{
    // A slower iteration gets a new Jacobian.
    private const double SlowRate = 0.1;

    private const double LeastDamping = 1.0 / 64;

    // A correction of this share of the goal ends the iteration, whatever is known of its rate.
    private const double NegligibleShare = 1e-3;

    // No goal lies below this many roundings of the state.
    private const double LeastRoundings = 16;

    // A front may move by only one node in an iteration. Those iterations have a limit of their own.
    private const int MostChangesOfPiece = 200;

    private readonly NonlinearRun _run = problem.Nonlinear!;
    private readonly ContractionRate _rate = new();
    private readonly double[] _residual = new double[stages * problem.Size];
    private readonly double[] _correction = new double[stages * problem.Size];

    // The iterate from which the last correction was made.
    private readonly double[] _previous = new double[stages * problem.Size];
    private (double Time, double Shift) _linearizedFor = (double.NaN, double.NaN);
    private bool _wasSlow;

    // Whether the last residual has put an unknown on another piece, or on or off a bound.
    private bool _hasChangedPiece;
    private StepFailureException? _fault;

    private double Goal =>
        Math.Max(
            problem.Newton.ToleranceFactor * problem.LocalShare,
            LeastRoundings * VectorMath.Epsilon / problem.Norm.RelativeTolerance
        );

    /// <summary>Turns a guess into the solution.</summary>
    /// <exception cref="StepFailureException">There is no convergence, or the guess is outside the domain.</exception>
    public void Solve(IStageEquation equation, Span<double> iterate, int iterationLimit)
    {
        _run.Project(equation.Time, iterate);
        _rate.Age();
        bool isJacobianHere = IsJacobianDue(equation);
        if (isJacobianHere)
        {
            Linearize(equation, iterate);
        }

        // The size of the last correction, if the next can be compared with it.
        double? lastSize = null;
        bool wasJacobianThere = false;
        double damping = 1;
        int iterations = 0;
        int changesOfPiece = 0;
        while (iterations < iterationLimit && changesOfPiece < MostChangesOfPiece)
        {
            double size = FindCorrection(equation, iterate, isFirst: iterations + changesOfPiece == 0);
            bool isOnSamePiece = !_hasChangedPiece;
            bool isNoise = size <= Goal && _linearizedFor.Time == equation.Time;
            bool isWorse = !double.IsFinite(size) || (isOnSamePiece && size >= lastSize && !isNoise);
            if (isWorse && lastSize is null && isJacobianHere)
            {
                break;
            }

            if (isWorse && lastSize is not null && wasJacobianThere)
            {
                damping /= 2;
                if (damping < LeastDamping)
                {
                    break;
                }

                VectorMath.Combine(0.5, _previous, 0.5, iterate, iterate);
                continue;
            }

            if (isWorse)
            {
                (lastSize is null ? iterate : _previous).CopyTo(iterate);
                Linearize(equation, iterate);
                (isJacobianHere, lastSize) = (true, null);
                continue;
            }

            Advance(equation.Time, iterate);
            double? measured = isOnSamePiece ? size / lastSize : null;
            if (measured is { } rate)
            {
                _rate.Measure(rate, lastSize!.Value);
                _wasSlow = rate > SlowRate;
            }

            if (HasConverged(equation, size, measured))
            {
                return;
            }

            iterations += isOnSamePiece ? 1 : 0;
            changesOfPiece += isOnSamePiece ? 0 : 1;
            (wasJacobianThere, lastSize, damping) = (isJacobianHere || _hasChangedPiece, size, 1);
            isJacobianHere = _wasSlow && TryLinearize(equation, iterate);
            lastSize = isJacobianHere ? double.MaxValue : lastSize;
        }

        _rate.Forget();
        _wasSlow = true;
        throw _fault ?? NoConvergence();
    }

    // If the matrix must be factored anyway, or that costs little, a new Jacobian costs less than it saves.
    private bool IsJacobianDue(IStageEquation equation)
    {
        bool needsFactors = equation.Shift != _linearizedFor.Shift && problem.KeepsOneFactorization;
        return _wasSlow || needsFactors;
    }

    private void Linearize(IStageEquation equation, ReadOnlySpan<double> iterate)
    {
        equation.Linearize(iterate);
        _linearizedFor = (equation.Time, equation.Shift);
        _wasSlow = false;
    }

    private bool TryLinearize(IStageEquation equation, ReadOnlySpan<double> iterate)
    {
        try
        {
            Linearize(equation, iterate);
            return true;
        }
        catch (StepFailureException failure) when (failure.IsNonlinear)
        {
            return false;
        }
    }

    /// <summary>Returns the norm of the correction, or infinity if there is none.</summary>
    private double FindCorrection(IStageEquation equation, ReadOnlySpan<double> iterate, bool isFirst)
    {
        problem.Work.NewtonIterations++;
        _fault = null;
        _hasChangedPiece = false;
        try
        {
            equation.Residual(iterate, _residual);
            FollowPieces(equation, iterate);
            equation.Correct(_residual, _correction);
        }
        catch (StepFailureException failure) when (failure.IsRecoverable)
        {
            _fault = failure;
            return double.PositiveInfinity;
        }

        _run.ActiveSet?.Hold(_correction);
        if (!isFirst || !problem.Norm.HasScale)
        {
            // The weights of the last state do not fit an iterate that has moved far from it.
            Span<double> moved = Stage(_residual, stages - 1);
            TensorPrimitives.Add(iterate[^problem.Size..], Stage(_correction, stages - 1), moved);
            problem.Norm.WeighIterate(moved);
        }

        double size = 0;
        for (int stage = 0; stage < stages; stage++)
        {
            size = Math.Max(size, problem.Norm.Of(Stage(_correction, stage)));
        }

        return size;
    }

    private void FollowPieces(IStageEquation equation, ReadOnlySpan<double> iterate)
    {
        if (equation.HasLeftPiece(iterate))
        {
            Linearize(equation, iterate);
            _hasChangedPiece = true;
        }

        if (_run.ActiveSet?.Update(problem.Segment.DataTime(equation.Time), iterate, _residual) ?? false)
        {
            _run.Linearization.HoldActiveSet();
            _hasChangedPiece = true;
        }
    }

    private void Advance(double time, Span<double> iterate)
    {
        iterate.CopyTo(_previous);
        VectorMath.AddScaled(1, _correction, iterate);
        _run.Project(time, iterate);
        for (int stage = 0; stage < stages; stage++)
        {
            _run.States?.Confine(Stage(_previous, stage), Stage(iterate, stage));
        }
    }

    /// <summary>With a rate ρ, the error left after a correction is ρ/(1 − ρ) of it.</summary>
    private bool HasConverged(IStageEquation equation, double size, double? measuredRate)
    {
        bool isJacobianNew = _linearizedFor.Time == equation.Time;
        bool isSmallEnough = size <= (measuredRate is not null && isJacobianNew ? Goal : NegligibleShare * Goal);

        // What was learnt on one piece says nothing of a correction that may reach another.
        double rate = measuredRate ?? (_run.HasPieces ? 1 : _rate.After(size, isJacobianNew));
        return isSmallEnough || rate * size <= (1 - rate) * Goal;
    }

    private Span<double> Stage(Span<double> vector, int stage) => vector.Slice(stage * problem.Size, problem.Size);

    private StepFailureException NoConvergence()
    {
        int bad = VectorMath.IndexOfNonFinite(_correction);
        int largest = bad >= 0 ? bad : TensorPrimitives.IndexOfMaxMagnitude<double>(_correction);
        string place = _run.Terms.Place(largest % problem.Size);
        return new StepFailureException(
            FailureCause.NonlinearSolveFailed,
            Invariant($"Newton's method did not converge. Its last correction was largest at {place}.")
        );
    }
}
