namespace AdaptiveTimeStepping;

/// <summary>
/// What a run knows of the growth in its problem. Constant matrices are searched once, and others now and then. The
/// run's norm learns what errors are amplified by, so that fits and linear solves are that much more accurate.
/// </summary>
internal sealed class GrowthWatch(ProblemRun problem, double span)
{
    private const int SearchesInSpan = 8;

    // This asks for all the digits that there are.
    private const double MostAmplification = 1 / VectorMath.Epsilon;

    private double _nextSearch = double.NegativeInfinity;

    /// <summary>The fastest rate of growth found so far; 0 if there is none, or it is harmless.</summary>
    public double Rate { get; private set; }

    /// <summary>
    /// Searches the matrices at a time, if that is due. The arguments are <see cref="GrowthProbe"/>'s.
    /// </summary>
    public void Search(double time, double gamma = 0, OrthonormalBasis? basis = null)
    {
        if (problem.Origin + time < _nextSearch)
        {
            return;
        }

        bool isConstant = problem.Problem.HasConstantMatrices;
        _nextSearch = isConstant ? double.PositiveInfinity : problem.Origin + time + (span / SearchesInSpan);
        Rate = Math.Max(Rate, GrowthProbe.RateAt(problem, time, span, gamma, basis));
        problem.Norm.Amplification = Math.Min(Math.Exp(Rate * span), MostAmplification);
    }
}
