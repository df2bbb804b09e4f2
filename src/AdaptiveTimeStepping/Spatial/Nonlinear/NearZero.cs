namespace AdaptiveTimeStepping;

/// <summary>
/// What is small for each field of a run. Zero is the edge of the domain of roots and of many material laws.
/// </summary>
/// <param name="norm">That of the run; null for reading its results, all of which it has accepted.</param>
internal sealed class NearZero(ErrorNorm? norm)
{
    // The error of a step can take a field that is zero this far below: the larger of so many tolerances, and a share
    // of the field's size.
    private const double NegligibleTolerances = 10;
    private const double NegligibleShare = 1e-4;

    // A trace is a positive value below this share of the absolute tolerance.
    private const double TraceShare = 1e-3;

    /// <summary>Whether <see cref="MayReadAsZero"/> has ever said so, which gives that law a kink.</summary>
    public bool HasReadAsZero { get; private set; }

    /// <summary>
    /// Whether a value is so little below zero that a law which is not defined there may read it as zero.
    /// </summary>
    public bool MayReadAsZero(int field, double value)
    {
        if (norm is null)
        {
            return value < 0;
        }

        (double size, double absolute) = norm.ScaleOf(field);
        double tolerance = absolute + (norm.RelativeTolerance * size);
        bool isNegligible = value < 0 && -value <= Math.Max(NegligibleShare * size, NegligibleTolerances * tolerance);
        HasReadAsZero |= isNegligible;
        return isNegligible;
    }

    /// <summary>
    /// Raises traces to the largest trace, for a Jacobian. The slope of a root at a trace is so steep that Newton's
    /// method would hardly move that node, and would seem to have converged.
    /// </summary>
    public void LiftTraces(int field, Span<double> values)
    {
        double trace = TraceShare * (norm?.ScaleOf(field).AbsoluteTolerance ?? 0);
        foreach (ref double value in values)
        {
            value = value > 0 && value < trace ? trace : value;
        }
    }
}
