namespace AdaptiveTimeStepping;

/// <summary>
/// Recognises a finely sampled table that a lambda hides, by its slight and evenly spaced corners. A projection would
/// search for every one of them, where stepping passes over those that are too small to matter.
/// </summary>
internal sealed class HiddenTable(ProblemRun problem)
{
    // So many such corners in a row make a table. Each has cost a search, so it is as few as make a pattern.
    private const int CornersOfATable = 3;

    // Neighbouring rows differ in length by less than this factor. Short pulses that are far apart differ by more.
    private const double MostUnevenness = 4;

    // At a slight corner, each weight leaves its straight line by less than this share of its whole swing.
    private const double SlightShare = 0.01;

    // The swing is taken from so many samples. Multiples of the golden ratio fall in step with no period.
    private const int SwingSamples = 16;
    private const double GoldenRatio = 0.6180339887;

    private double _lastLength;
    private int _cornersInARow;

    public bool IsFound => _cornersInARow >= CornersOfATable;

    /// <summary>Learns of an accepted step, and returns whether it looks like a row of a table.</summary>
    /// <param name="step">The step.</param>
    /// <param name="isCutShort">Whether rough weights have kept it short.</param>
    /// <param name="ignoredNoise">Whether the fit has smoothed over noise, which would look the same.</param>
    public bool NoteStep(in TimeStep step, bool isCutShort, bool ignoredNoise)
    {
        bool isEven = Math.Max(step.Size, _lastLength) < MostUnevenness * Math.Min(step.Size, _lastLength);
        bool isRow = isCutShort && isEven && EndsAtSlightCorner(step);
        _cornersInARow = isRow && ignoredNoise ? _cornersInARow + 1 : 0;
        _lastLength = step.Size;
        return isRow;
    }

    private bool EndsAtSlightCorner(TimeStep step)
    {
        LinearProblem data = problem.Problem;
        try
        {
            return FaultAhead.Guard(data.InnerProduct, () => data.Weights.All(weight => IsSlight(weight, step)));
        }
        catch (FaultAhead)
        {
            // The steps will meet the fault when they get there.
            return false;
        }
    }

    private bool IsSlight(Func<double, double> weight, TimeStep step)
    {
        double[] samples = new double[SwingSamples];
        for (int k = 0; k < samples.Length; k++)
        {
            samples[k] = ValueAt(k * GoldenRatio % 1 * problem.Duration);
        }

        // The ends of a pulse may lie on one line, so the middle of the step is checked too.
        double allowed = SlightShare * (samples.Max() - samples.Min());
        return Bend(step.End, step.Size) <= allowed && Bend(step.At(0.5), step.Size / 2) <= allowed;

        double Bend(double time, double reach) =>
            Math.Abs(ValueAt(time - reach) - (2 * ValueAt(time)) + ValueAt(time + reach));

        double ValueAt(double time) => weight(problem.Segment.DataTime(time));
    }
}
