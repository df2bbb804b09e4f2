using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// A run of Runge–Kutta–Chebyshev. A step that needs too many stages, or that proves unstable, is taken in equal
/// pieces.
/// </summary>
internal sealed class ChebyshevRun(ProblemRun problem) : SchemeRun
{
    private const double MostEvaluations = 1e8;
    private const double SuspectGrowth = 10;

    private readonly SpectralBound _bound = new(problem, SpectralRadius.Automatic);

    // Rounding grows as the square of the stages, and has to stay a tenth of the tolerance.
    private readonly ChebyshevStages _stages = new(
        (int)Math.Clamp(Math.Sqrt(problem.Norm.RelativeTolerance / (10 * VectorMath.Epsilon)), 20, 1000)
    );

    // Y(0), F(0), then Y(j−1) − Y(0), Y(j−2) − Y(0) and F(j−1). Differences from Y(0) round less than the stages would.
    private readonly double[][] _work = VectorMath.Allocate(5, problem.Size);

    // u′ at the start and at the end of the attempt, and the change of u over it.
    private readonly double[][] _ends = VectorMath.Allocate(3, problem.Size);
    private readonly double[] _inner = new double[problem.Size];
    private double _innerFraction;
    private double _size;
    private double _error;
    private bool _isAccepted;

    public override int InterpolantDegree => 2;

    public override void Restart(ReadOnlySpan<double> state) => _isAccepted = false;

    public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
    {
        if (_isAccepted)
        {
            (_ends[0], _ends[1], _isAccepted) = (_ends[1], _ends[0], false);
        }
        else
        {
            problem.Derivative(step.Start, state, _ends[0]);
        }

        double reach =
            step.Size * Math.Max(_bound.At(step.Start), Math.Max(_bound.At(step.At(0.5)), _bound.At(step.End)));
        double pieces = Math.Max(1, Math.Ceiling(reach / _stages.MostReach)),
            before = Magnitude(state);

        // Off the real axis many stages can amplify beyond any bound. Large growth is believed only if shorter pieces
        // confirm it.
        for (double last = double.NaN; ; pieces *= 2)
        {
            _stages.Use(_stages.Needed(reach / pieces));
            RefuseAbsurdWork(step, reach, pieces);
            TakePieces(step, (int)pieces, state, next);
            double after = Magnitude(next);
            if (
                after <= SuspectGrowth * before
                || reach <= pieces
                || Math.Abs(after - last) < Math.Min(after, last) / 2
            )
            {
                break;
            }

            last = after;
        }

        problem.Derivative(step.End, next, _ends[1]);
        VectorMath.Combine(1, next, -1, state, _ends[2]);
        (_size, _error) = (step.Size, double.NaN);
    }

    // (12 (u(start) − u(end)) + 6τ (u′(start) + u′(end))) / 15. Taken over the whole step, it covers the interpolant of
    // a split one too.
    public override double EstimateError() =>
        _error = double.IsNaN(_error) ? problem.Norm.Of([0.4 * _size, 0.4 * _size, -0.8], _ends) : _error;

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

    private double Magnitude(ReadOnlySpan<double> state)
    {
        double largest = VectorMath.MaxMagnitude(state);
        return problem.Problem.InnerProduct.Largest(double.IsNaN(largest) ? double.PositiveInfinity : largest);
    }

    // Once steps are split, longer ones save nothing, so the cost of the rest of the segment is known.
    private void RefuseAbsurdWork(in TimeStep step, double reach, double pieces)
    {
        double steps = reach > _stages.MostReach ? Math.Max(1, (problem.Duration - step.Start) / step.Size) : 1,
            evaluations = steps * pieces * _stages.Count;
        if (!(evaluations <= MostEvaluations))
        {
            throw new StepFailureException(
                FailureCause.StepLimit,
                Invariant(
                    $"The problem is too stiff for {nameof(RungeKuttaChebyshev)}: with eigenvalues up to {reach / step.Size:G3} it would need {evaluations:G3} products with A. Use an implicit scheme such as Bdf."
                )
            );
        }
    }

    private void TakePieces(in TimeStep step, int pieces, ReadOnlySpan<double> state, Span<double> next)
    {
        double size = step.Size / pieces;
        _innerFraction = 0;
        state.CopyTo(next);
        _ends[0].CopyTo(_work[1], 0);
        for (int piece = 0; piece < pieces; piece++)
        {
            problem.CancellationToken.ThrowIfCancellationRequested();
            next.CopyTo(_work[0]);
            if (piece > 0)
            {
                problem.Derivative(step.At((double)piece / pieces), next, _work[1]);
            }

            Array.Clear(_work[3]);
            VectorMath.Combine([size * _stages.Fraction(1)], _work.AsSpan(1), _work[2]);
            VectorMath.Combine(1, _work[0], 1, _work[2], next);
            for (int j = 2; j <= _stages.Count; j++)
            {
                problem.Derivative(step.At((piece + _stages.Fraction(j - 1)) / pieces), next, _work[4]);
                (double last, double beforeLast, double slope, double firstSlope) = _stages.Weights(j);
                VectorMath.Combine([size * firstSlope, last, beforeLast, size * slope], _work.AsSpan(1), _work[3]);
                (_work[2], _work[3]) = (_work[3], _work[2]);
                VectorMath.Combine(1, _work[0], 1, _work[2], next);
                double fraction = (piece + _stages.Fraction(j)) / pieces;
                if (_innerFraction == 0 && fraction >= 1.0 / 3)
                {
                    _innerFraction = fraction;
                    next.CopyTo(_inner);
                }
            }
        }
    }
}
