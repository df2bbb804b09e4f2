using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// Remembers enough of a function of time to notice if it answers differently later, as one does that reads an input which an event
/// or the caller switches. Results then get the value that the run had.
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
        (double Time, double Value) sample = (time, function(time));
        if (_stretches is [.., var last] && (!isAfterRestart || StillHolds(last)))
        {
            _stretches[^1] = last with
            {
                End = end,
                Last = sample,
                IsConstant = last.IsConstant && sample.Value == last.First.Value,
            };
        }
        else
        {
            _stretches.Add(new Stretch(end, sample, sample, true));
        }
    }

    public double ValueAt(double time)
    {
        int low = 0,
            high = _stretches.Count - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = _stretches[middle].End < time ? (middle + 1, high) : (low, middle);
        }

        return high < 0 || StillHolds(_stretches[low]) ? function(time)
            : _stretches[low].IsConstant ? _stretches[low].First.Value
            : throw new InvalidOperationException(
                Invariant(
                    $"A boundary's function has been switched since t = {time}, and was not constant then. Read such values from a stepper as the run goes."
                )
            );
    }

    private bool StillHolds(in Stretch stretch) =>
        function(stretch.First.Time).Equals(stretch.First.Value)
        && function(stretch.Last.Time).Equals(stretch.Last.Value);

    /// <summary>A time in which no switch was seen.</summary>
    private readonly record struct Stretch(
        double End,
        (double Time, double Value) First,
        (double Time, double Value) Last,
        bool IsConstant
    );
}
