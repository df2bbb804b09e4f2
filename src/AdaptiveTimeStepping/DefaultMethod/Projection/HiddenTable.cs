namespace AdaptiveTimeStepping;

/// <summary>
/// Recognises a finely sampled table that a lambda hides, by its slight and evenly spaced corners. A projection would
/// search for every one of them, where stepping passes over them. Stepping does not see the error that this
/// makes, so the corners must also be too small to matter.
/// </summary>
internal sealed class HiddenTable(ProblemRun problem)
{
    // So many such corners in a row make a table. Each has cost a search, so it is as few as make a pattern.
    private const int CornersOfATable = 3;

    // Neighbouring rows differ in length by less than this factor. Short pulses that are far apart differ by more.
    private const double MostUnevenness = 4;

    // At a slight corner, each weight leaves its straight line by less than this share of its whole swing.
    private const double SlightShare = 0.01;

    // The data ahead are judged by so many samples. Multiples of the golden ratio fall in step with no period.
    private const int Samples = 16;
    private const double GoldenRatio = 0.6180339887;

    // Straight lines between rows differ from a smooth curve through them by this share of their bend, on average.
    private const double OffsetPerBend = 1.0 / 12;

    private double _lastLength;
    private int _cornersInARow;

    // Corners that mattered are weighed again, ever less often, since the tolerances grow with the solution.
    private long _cornersToNextWeighing = CornersOfATable;

    /// <summary>
    /// If the steps so far were rows of a table, and it is time to, weighs their corners against the state. Returns
    /// whether they can be passed over.
    /// </summary>
    public bool TryWeighCorners(double time, ReadOnlySpan<double> state)
    {
        if (_cornersInARow < _cornersToNextWeighing || problem.Problem.Mass.Dependence != TimeDependence.Constant)
        {
            return false;
        }

        _cornersToNextWeighing *= 2;
        double[] frozen = [.. state];
        problem.Norm.Weigh(state);
        return HoldsAhead(() => SampleTimes(from: time).All(sample => EffectOfCorners(sample, frozen) <= 1));
    }

    /// <summary>Learns of an accepted step, and returns whether it looks like a row of a table.</summary>
    /// <param name="step">The step.</param>
    /// <param name="isCutShort">Whether rough weights have kept it short.</param>
    /// <param name="ignoredNoise">
    /// Whether the fit already smooths over noise. Until it does, noise would pass for rows.
    /// </param>
    public bool NoteStep(in TimeStep step, bool isCutShort, bool ignoredNoise)
    {
        bool isEven = Math.Max(step.Size, _lastLength) < MostUnevenness * Math.Min(step.Size, _lastLength);
        bool isRow = isCutShort && isEven && EndsAtSlightCorner(step);
        _cornersInARow = isRow && ignoredNoise ? _cornersInARow + 1 : 0;
        _lastLength = step.Size;
        return isRow;
    }

    private bool EndsAtSlightCorner(TimeStep step) =>
        HoldsAhead(() => problem.Problem.Weights.All(weight => IsSlight(weight, step)));

    private bool HoldsAhead(Func<bool> condition)
    {
        try
        {
            return FaultAhead.Guard(problem.Problem.InnerProduct, condition);
        }
        catch (FaultAhead)
        {
            // The steps will meet the fault when they get there.
            return false;
        }
    }

    private IEnumerable<double> SampleTimes(double from) =>
        Enumerable.Range(0, Samples).Select(k => from + (k * GoldenRatio % 1 * (problem.Duration - from)));

    /// <summary>
    /// The norm of the error, if the rows around a time were misread to the same side for a whole run.
    /// </summary>
    private double EffectOfCorners(double time, double[] state)
    {
        double[][] residuals = VectorMath.Allocate(3, state.Length);
        problem.Residual(time - _lastLength, state, residuals[0]);
        problem.Residual(time, state, residuals[1]);
        problem.Residual(time + _lastLength, state, residuals[2]);
        double[] bend = new double[state.Length];
        VectorMath.Combine([1, -2, 1], residuals, bend);

        double[] response = new double[state.Length];
        problem.Solve(time, 1 / problem.Duration, bend, response);
        return OffsetPerBend * problem.Norm.Amplification * problem.Norm.Of(response);
    }

    private bool IsSlight(Func<double, double> weight, TimeStep step)
    {
        double[] samples = [.. SampleTimes(from: 0).Select(ValueAt)];

        // The ends of a pulse may lie on one line, so the middle of the step is checked too.
        double allowed = SlightShare * (samples.Max() - samples.Min());
        return Bend(step.End, step.Size) <= allowed && Bend(step.At(0.5), step.Size / 2) <= allowed;

        double Bend(double time, double reach) =>
            Math.Abs(ValueAt(time - reach) - (2 * ValueAt(time)) + ValueAt(time + reach));

        double ValueAt(double time) => weight(problem.Segment.DataTime(time));
    }
}
