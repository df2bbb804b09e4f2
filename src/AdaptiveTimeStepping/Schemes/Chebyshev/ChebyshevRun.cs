using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// A run of Runge–Kutta–Chebyshev. A step that needs too many stages, or that proves unstable, is taken in equal
/// pieces.
/// </summary>
internal sealed class ChebyshevRun(ProblemRun problem) : SchemeRun
{
    // A segment that needs more products with A than this fails at once, rather than seem to hang.
    private const double MostEvaluations = 1e8;

    // A step that multiplies the state by more than this may have been unstable.
    private const double SuspectGrowth = 10;

    // The interpolant passes through the first stage at or beyond this fraction of the step, well away from its ends.
    private const double LeastInnerFraction = 1.0 / 3;

    private readonly SpectralBound _bound = new(problem, SpectralRadius.Automatic);
    private readonly ChebyshevStages _stages = ChebyshevStages.ForTolerance(problem.Norm.RelativeTolerance);

    // Y(0) and F(0) of the piece being taken, and F(j−1).
    private readonly double[] _pieceStart = new double[problem.Size];
    private readonly double[] _pieceSlope = new double[problem.Size];
    private readonly double[] _stageSlope = new double[problem.Size];

    // Y(j−1) − Y(0) and Y(j−2) − Y(0). Differences from Y(0) round less than the stages would.
    private double[] _lastIncrement = new double[problem.Size];
    private double[] _olderIncrement = new double[problem.Size];

    // u′ at the start and at the end of the attempt, and the change of u over it.
    private double[] _startSlope = new double[problem.Size];
    private double[] _endSlope = new double[problem.Size];
    private readonly double[] _change = new double[problem.Size];

    // The stage that the interpolant passes through, and its place in the step.
    private readonly double[] _inner = new double[problem.Size];
    private double _innerFraction;
    private double _size;

    // NaN until it is asked for.
    private double _error;
    private bool _isAccepted;

    public override int InterpolantDegree => 2;

    public override void Restart(ReadOnlySpan<double> state) => _isAccepted = false;

    public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
    {
        if (_isAccepted)
        {
            (_startSlope, _endSlope) = (_endSlope, _startSlope);
            _isAccepted = false;
        }
        else
        {
            problem.Derivative(step.Start, state, _startSlope);
        }

        TakeStably(step, state, next);
        problem.Derivative(step.End, next, _endSlope);
        VectorMath.Combine(1, next, -1, state, _change);
        _size = step.Size;
        _error = double.NaN;
    }

    public override double EstimateError()
    {
        if (double.IsNaN(_error))
        {
            // (12 (u(start) − u(end)) + 6τ (u′(start) + u′(end))) / 15. Taken over the whole step, it covers the
            // interpolant of a split one too.
            _error = problem.Norm.Of([0.4 * _size, 0.4 * _size, -0.8], [_startSlope, _endSlope, _change]);
        }

        return _error;
    }

    public override void Accept() => _isAccepted = true;

    // The parabola through an inner stage stays bounded on rough data, where one through the slopes would overshoot by
    // τλ.
    public override void Interpolate(
        double fraction,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        Span<double> result
    )
    {
        Span<double> weights = stackalloc double[3];
        Lagrange.Values([0, _innerFraction, 1], fraction, weights);
        VectorMath.Combine(weights[0], state, weights[2], next, result);
        VectorMath.AddScaled(weights[1], _inner, result);
    }

    // Off the real axis many stages can amplify beyond any bound. Large growth is believed only if shorter pieces
    // confirm it.
    private void TakeStably(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
    {
        problem.Linearize(step.Start, state);
        double radius = Math.Max(_bound.At(step.Start), Math.Max(_bound.At(step.At(0.5)), _bound.At(step.End)));
        double reach = step.Size * radius;
        double pieces = Math.Max(1, Math.Ceiling(reach / _stages.MostReach));
        double before = Magnitude(state);
        double lastAfter = double.NaN;
        while (true)
        {
            _stages.Use(_stages.Needed(reach / pieces));
            RefuseExcessiveWork(step, reach, pieces);
            TakePieces(step, (int)pieces, state, next);

            double after = Magnitude(next);
            bool isPlausible = after <= SuspectGrowth * before;
            bool piecesResolveAllModes = reach <= pieces;
            bool isConfirmed = Math.Abs(after - lastAfter) < Math.Min(after, lastAfter) / 2;
            if (isPlausible || piecesResolveAllModes || isConfirmed)
            {
                return;
            }

            lastAfter = after;
            pieces *= 2;
        }
    }

    private double Magnitude(ReadOnlySpan<double> state)
    {
        double largest = VectorMath.MaxMagnitude(state);
        return problem.Problem.InnerProduct.Largest(double.IsNaN(largest) ? double.PositiveInfinity : largest);
    }

    // Once steps are split, longer ones save nothing, so the cost of the rest of the segment is known.
    private void RefuseExcessiveWork(in TimeStep step, double reach, double pieces)
    {
        double steps = reach > _stages.MostReach ? Math.Max(1, (problem.Duration - step.Start) / step.Size) : 1;
        double evaluations = steps * pieces * _stages.Count;
        if (!(evaluations <= MostEvaluations))
        {
            throw new StepFailureException(
                FailureCause.StepLimit,
                $"The problem is too stiff for {nameof(RungeKuttaChebyshev)}: "
                    + Invariant($"with eigenvalues up to {reach / step.Size:G3} it would need {evaluations:G3} ")
                    + "products with A. Use an implicit scheme such as Bdf."
            );
        }
    }

    private void TakePieces(in TimeStep step, int pieces, ReadOnlySpan<double> state, Span<double> next)
    {
        _innerFraction = 0;
        state.CopyTo(next);
        _startSlope.CopyTo(_pieceSlope, 0);
        for (int piece = 0; piece < pieces; piece++)
        {
            problem.CancellationToken.ThrowIfCancellationRequested();
            if (piece > 0)
            {
                problem.Derivative(step.At((double)piece / pieces), next, _pieceSlope);
            }

            TakePiece(step, piece, pieces, next);
        }
    }

    /// <summary>Carries <paramref name="stage"/> from the start of a piece, through each Y(j), to its end.</summary>
    private void TakePiece(in TimeStep step, int piece, int pieces, Span<double> stage)
    {
        double size = step.Size / pieces;
        stage.CopyTo(_pieceStart);
        Array.Clear(_olderIncrement);
        VectorMath.Combine([size * _stages.Fraction(1)], [_pieceSlope], _lastIncrement);
        VectorMath.Combine(1, _pieceStart, 1, _lastIncrement, stage);
        for (int j = 2; j <= _stages.Count; j++)
        {
            problem.Derivative(step.At((piece + _stages.Fraction(j - 1)) / pieces), stage, _stageSlope);
            (double last, double beforeLast, double slope, double firstSlope) = _stages.Weights(j);
            VectorMath.Combine(
                [size * firstSlope, last, beforeLast, size * slope],
                [_pieceSlope, _lastIncrement, _olderIncrement, _stageSlope],
                _olderIncrement
            );
            (_lastIncrement, _olderIncrement) = (_olderIncrement, _lastIncrement);
            VectorMath.Combine(1, _pieceStart, 1, _lastIncrement, stage);

            double fraction = (piece + _stages.Fraction(j)) / pieces;
            if (_innerFraction == 0 && fraction >= LeastInnerFraction)
            {
                _innerFraction = fraction;
                stage.CopyTo(_inner);
            }
        }
    }
}
