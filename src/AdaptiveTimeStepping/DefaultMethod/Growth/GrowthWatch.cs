namespace AdaptiveTimeStepping;

/// <summary>
/// What a run knows of the growth in its problem. Constant matrices are searched once. Others are searched now and
/// then, and whenever the cheap bound on their growth has risen. The run's norm learns what errors are amplified by, so
/// that fits and linear solves are that much more accurate.
/// </summary>
internal sealed class GrowthWatch(ProblemRun problem, double span)
{
    private const int SearchesInSpan = 8;

    // The bound is read so often in the span, and in each stretch between breakpoints. A rise by the factor counts.
    private const int BoundsInSpan = 64;
    private const int BoundsInSegment = 4;
    private const double RiseOfBound = 1.5;

    // A step of BDF follows a mode only over a share of the time in which that grows by e. No growth within the range
    // of a double needs more than the number of steps.
    private const double StepTimesRate = 0.5;
    private const double MostStepsForGrowth = 1500;

    // This asks for all the digits that there are.
    private const double MostAmplification = 1 / VectorMath.Epsilon;

    private double _nextSearch = double.NegativeInfinity;
    private double _lastBoundTime = double.NegativeInfinity;
    private double _searchedBound;

    /// <summary>The fastest rate of growth found so far; 0 if there is none, or it is harmless.</summary>
    public double Rate { get; private set; }

    /// <summary>The longest step that would not damp that growth.</summary>
    public double LongestStep => LongestStepAt(Rate, span);

    private double BoundSpacing => Math.Min(span / BoundsInSpan, problem.Duration / BoundsInSegment);

    public static double LongestStepAt(double rate, double span) =>
        Math.Max(StepTimesRate / rate, span / MostStepsForGrowth);

    /// <summary>
    /// Searches the matrices at a time, if that is due. The arguments are <see cref="GrowthProbe"/>'s.
    /// </summary>
    public void Search(double time, double gamma = 0, OrthonormalBasis? basis = null)
    {
        bool isConstant = problem.Problem.HasConstantMatrices;
        bool hasRisen = !isConstant && HasBoundRisen(time);
        if (problem.Origin + time < _nextSearch && !hasRisen)
        {
            return;
        }

        _nextSearch = isConstant ? double.PositiveInfinity : problem.Origin + time + (span / SearchesInSpan);
        Rate = Math.Max(Rate, GrowthProbe.RateAt(problem, time, span, gamma, basis));

        // How long a rate will last is not known, so it is taken to last throughout.
        problem.Norm.Amplification = Math.Min(Math.Exp(Rate * span), MostAmplification);
    }

    /// <summary>Does the same all along a step that is planned.</summary>
    public void SearchAlong(double start, double size)
    {
        int parts = (int)Math.Ceiling(size / BoundSpacing);
        for (int part = 0; part <= parts; part++)
        {
            Search(start + (size * part / Math.Max(parts, 1)));
        }
    }

    private bool HasBoundRisen(double time)
    {
        // Half the spacing, so that times which are nearly that far apart all count.
        if (Math.Abs(problem.Origin + time - _lastBoundTime) < BoundSpacing / 2)
        {
            return false;
        }

        _lastBoundTime = problem.Origin + time;
        double bound = GrowthProbe.BoundAt(problem, time);
        bool hasRisen = bound > RiseOfBound * _searchedBound;
        _searchedBound = hasRisen ? bound : _searchedBound;
        return hasRisen;
    }
}
