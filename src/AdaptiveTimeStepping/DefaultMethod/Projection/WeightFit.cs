using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>The polynomial that stands in for one weight on one piece, and the error that it is allowed.</summary>
/// <param name="problem">The run.</param>
/// <param name="weight">A function of the user's time.</param>
/// <param name="span">The length of the run.</param>
internal sealed class WeightFit(ProblemRun problem, Func<double, double> weight, double span)
{
    private const int Degree = ChebyshevFit.Degree;

    // Under a given absolute tolerance, the solution may have to follow a source this far down its decay.
    private const double DeepestDecay = 1e-8;

    // A weight that starts from zero is fitted relative to this share of what it reaches within the step.
    private const double FloorOfRise = 1e-6;

    // A small swing on a large value may be all that matters, as when another term cancels the value. So the error is
    // relative to this multiple of the swing, but to no less than this share of the value.
    private const double SwingFactor = 100;
    private const double LeastShareOfValue = 1e-3;

    // What no fit gets below: the rounding of the values, and the change over some roundings of the time.
    private const double ValueRounding = 2e-14;
    private const double TimeRoundings = 16;
    private const double LeastAllowed = 1e-300;

    // Nothing is resolved within this many roundings of the time, which near zero is taken as this share of the span.
    private const double ShortestPiece = 4;
    private const double LeastTime = 1e-15;

    // Noise is put up with to this many times the accuracy, which still leaves it well inside the tolerances.
    private const double MostNoise = 1e4;

    // The last six coefficients are noise if the last three are not this many times smaller.
    private const int PlateauLength = 6;
    private const double PlateauFall = 10;

    // The size of a weight at an end of a piece is the largest of this many values, so that one zero does not count.
    private const int PointsOfAnEnd = 4;

    // The last coefficient may vanish by symmetry, so this share of the one before it counts as error too.
    private const double ShareOfLastButOne = 0.25;

    // Trailing coefficients below this share of the error allowed are dropped, which makes the polynomial cheaper.
    private const double NegligibleCoefficient = 0.125;

    // A brief spike, as at a pole, says little about the size of the solution. A piece counts in full only if it is
    // longer than the span over this.
    private const double BriefPiecesInSpan = 1e3;

    // A time is uncertain by this share of the origin. Pieces below this share of the span do not count toward that.
    private const double TimeUncertainty = 4 * Epsilon;
    private const double ShortestJitteringPiece = 1e-6;

    private readonly double[] _values = new double[Degree + 1];
    private readonly double[] _coefficients = new double[Degree + 1];
    private double _accuracy;
    private double _allowed;
    private double _largestSoFar;
    private double _floor;

    /// <summary>By what share of its size the weight on this step is uncertain, because times are rounded.</summary>
    public double Jitter { get; private set; }

    // Uneven, so that a periodic weight is not zero at all of them.
    private static ReadOnlySpan<double> FloorFractions => [0.13, 0.41, 0.73, 1];

    /// <summary>Prepares for a step, in which the error allowed is a share of the weight's size.</summary>
    public void BeginStep(double time, double size, double accuracy)
    {
        _accuracy = accuracy;
        Jitter = 0;

        // Below the floor the weight is no longer fitted relative to itself, as it cannot be where it starts from zero.
        _floor = problem.Norm.HasAbsolute ? DeepestDecay * _largestSoFar : _largestSoFar;
        foreach (double fraction in FloorFractions)
        {
            _floor = Math.Max(_floor, FloorOfRise * Math.Abs(ValueAt(time + (fraction * size))));
        }
    }

    /// <summary>Fits the weight on a piece, and returns the error over the error allowed.</summary>
    public double Fit(double start, double size, bool ignoresNoise)
    {
        (double swing, double magnitude) = Sample(start, size);
        double timeRounding = Epsilon * Math.Max(Math.Abs(problem.Origin) + start + size, LeastTime * span);
        _allowed = AllowedError(swing, magnitude, TimeRoundings * swing * timeRounding / size);
        if (size <= ShortestPiece * timeRounding)
        {
            // The value at the start may be that of a pole.
            Array.Clear(_coefficients);
            _coefficients[0] = _values[Degree / 2];
            return 0;
        }

        ChebyshevFit.Coefficients(_values, _coefficients);
        double mostNoise = MostNoise * _accuracy * Math.Max(_largestSoFar, magnitude);
        if (ignoresNoise && HasNoiseBelow(mostNoise))
        {
            _allowed = Math.Max(_allowed, mostNoise);
        }

        return Error(start, size) / _allowed;
    }

    /// <summary>Keeps the last fit, and returns the polynomial's value and derivatives at the piece's start.</summary>
    public double[] Keep(double size)
    {
        int count = Degree + 1;
        while (count > 1 && Math.Abs(_coefficients[count - 1]) <= NegligibleCoefficient * _allowed)
        {
            count--;
        }

        double significance = Math.Min(BriefPiecesInSpan * size / span, 1);
        _largestSoFar = Math.Max(_largestSoFar, Math.Abs(_values[Degree]) * significance);
        if (count > 1 && size > ShortestJitteringPiece * span)
        {
            double swing = 2 * Length(_coefficients.AsSpan(1, count - 1));
            double magnitude = Math.Max(_largestSoFar, Math.Abs(_coefficients[0]) + (swing / 2));
            double jitter = TimeUncertainty * Math.Abs(problem.Origin) * swing / (size * magnitude);
            Jitter = Math.Max(Jitter, jitter * significance);
        }

        return ChebyshevFit.Derivatives(_coefficients.AsSpan(0, count));
    }

    private double ValueAt(double time) => weight(problem.Segment.DataTime(time));

    private (double Swing, double Magnitude) Sample(double start, double size)
    {
        double least = double.MaxValue;
        double most = double.MinValue;
        for (int j = 0; j <= Degree; j++)
        {
            double value = ValueAt(start + (ChebyshevFit.Points[j] * size));
            _values[j] = value;
            least = Math.Min(least, value);
            most = Math.Max(most, value);
        }

        return (most - least, Math.Max(most, -least));
    }

    private double AllowedError(double swing, double magnitude, double noiseOfTimes)
    {
        double nearStart = MaxMagnitude(_values.AsSpan(..PointsOfAnEnd));
        double nearEnd = MaxMagnitude(_values.AsSpan(^PointsOfAnEnd..));
        double scale = Math.Max(_floor, Math.Min(nearStart, nearEnd));
        double scaleOfSwing = Math.Max(SwingFactor * swing, LeastShareOfValue * scale);
        double noiseOfValues = ValueRounding * Math.Max(scale, magnitude);
        return (_accuracy * Math.Min(scale, scaleOfSwing)) + noiseOfValues + noiseOfTimes + LeastAllowed;
    }

    /// <summary>Whether the last coefficients have stopped falling, at a level that could spoil the fit.</summary>
    private bool HasNoiseBelow(double mostNoise)
    {
        double plateau = MaxMagnitude(_coefficients.AsSpan(^PlateauLength..));
        bool hasStoppedFalling = MaxMagnitude(_coefficients.AsSpan(^(PlateauLength / 2)..)) > plateau / PlateauFall;
        bool isHarmful = plateau > _allowed / PlateauFall;
        return hasStoppedFalling && isHarmful && plateau < mostNoise;
    }

    /// <summary>The error by the last coefficients and, as a pulse may lie between the points, by samples.</summary>
    private double Error(double start, double size)
    {
        double error = Math.Abs(_coefficients[Degree]) + (ShareOfLastButOne * Math.Abs(_coefficients[Degree - 1]));
        bool startsRun = problem.Work.AcceptedSteps == 0 && start == 0;
        double growth = startsRun ? SampleSchedule.GapAfterStart : SampleSchedule.GapAfterJump;
        double offset = SampleSchedule.FirstGap * span;
        while (offset < size && error <= _allowed)
        {
            double fitted = ChebyshevFit.Evaluate(_coefficients, offset / size);
            error = Math.Max(error, Math.Abs(fitted - ValueAt(start + offset)));
            double pulseGap = problem.Work.Pulses.WidestGap(problem.Origin + start + offset);
            offset = Math.Min(SampleSchedule.Next(offset, span, growth), offset + pulseGap);
        }

        return error;
    }
}
