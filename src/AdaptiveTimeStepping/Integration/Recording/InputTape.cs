using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// Remembers enough of a function of time to notice if it answers differently later, as one does that reads an input
/// which an event or the caller switches. Results then get the value that the run had.
/// </summary>
internal sealed class InputTape(Func<double, double> function)
{
    private readonly List<Stretch> _stretches = [];

    /// <summary>Notes the function within a step.</summary>
    /// <param name="time">Where the data were read.</param>
    /// <param name="end">The end of the step.</param>
    /// <param name="isAfterRestart">Whether an input may have been switched since the last note.</param>
    public void Note(double time, double end, bool isAfterRestart)
    {
        var sample = new Sample(time, function(time));
        bool startsStretch = _stretches.Count == 0 || (isAfterRestart && !StillHolds(_stretches[^1]));
        if (startsStretch)
        {
            _stretches.Add(new Stretch(end, sample, sample, IsConstant: true));
            return;
        }

        Stretch current = _stretches[^1];
        bool isConstant = current.IsConstant && sample.Value == current.First.Value;
        _stretches[^1] = new Stretch(end, current.First, sample, isConstant);
    }

    /// <summary>The value that the function had at a time when the run passed it.</summary>
    public double ValueAt(double time)
    {
        if (_stretches.Count == 0)
        {
            return function(time);
        }

        Stretch stretch = StretchAt(time);
        if (StillHolds(stretch))
        {
            return function(time);
        }

        if (stretch.IsConstant)
        {
            return stretch.First.Value;
        }

        throw new InvalidOperationException(
            Invariant($"A boundary's function has been switched since t = {time}, and was not constant then. ")
                + "Read such values from a stepper as the run goes."
        );
    }

    /// <summary>The first stretch that reaches a time, or else the last.</summary>
    private Stretch StretchAt(double time)
    {
        int low = 0;
        int high = _stretches.Count - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (_stretches[middle].End < time)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return _stretches[low];
    }

    private bool StillHolds(in Stretch stretch) => StillHolds(stretch.First) && StillHolds(stretch.Last);

    private bool StillHolds(Sample sample) => function(sample.Time).Equals(sample.Value);

    private readonly record struct Sample(double Time, double Value);

    /// <summary>A time in which no switch was seen.</summary>
    private readonly record struct Stretch(double End, Sample First, Sample Last, bool IsConstant);
}
