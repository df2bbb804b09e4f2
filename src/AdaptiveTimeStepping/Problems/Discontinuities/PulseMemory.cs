namespace AdaptiveTimeStepping;

/// <summary>
/// The jumps and corners that a run has found without being told. The shortest time between two of them is the width
/// of a pulse, which bounds the gaps between samples of the data. Times are the user's.
/// </summary>
/// <param name="span">The length of the run.</param>
/// <param name="known">The width of a pulse that an earlier run has found to repeat, or infinity.</param>
internal sealed class PulseMemory(double span, double known)
{
    /// <summary>No run takes fewer samples of changing data, so a wider pulse cannot be missed.</summary>
    public const int FewestSamples = 50;

    // Three pulses are taken to be a schedule.
    private const int JumpsOfASchedule = 6;

    // A pulse that has not repeated for this many widths is taken not to.
    private const double WidthsRemembered = 200;

    // Samples a whole width apart could fall on both edges.
    private const double GapPerWidth = 0.9;

    // A width must be this share of the known one, or less, to be worth another run.
    private const double NewWidthShare = 0.5;

    private double _lastJump = double.NegativeInfinity;
    private double _width = double.PositiveInfinity;
    private int _jumps;

    /// <summary>The width of a repeating pulse that was not known at the start, so that some may be missing.</summary>
    public double? NewWidth
    {
        get
        {
            bool isNarrow = _width < Math.Min(NewWidthShare * known, span / FewestSamples);
            return isNarrow && _jumps >= JumpsOfASchedule ? _width : null;
        }
    }

    public void NoteJump(double time)
    {
        // The same jump may be found more than once.
        double sinceLast = time - _lastJump;
        if (sinceLast > SampleSchedule.FirstGap * span)
        {
            _width = Math.Min(_width, Math.Max(sinceLast, SampleSchedule.NarrowestPulse * span));
            _lastJump = time;
            _jumps++;
        }
    }

    /// <summary>The widest gap allowed after a sample at <paramref name="time"/>.</summary>
    public double WidestGap(double time)
    {
        bool isRemembered = time - _lastJump < WidthsRemembered * _width;
        return GapPerWidth * (isRemembered ? Math.Min(_width, known) : known);
    }
}
