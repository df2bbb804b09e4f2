namespace AdaptiveTimeStepping;

/// <summary>The jumps and corners that a run has found without being told. The shortest time between two of them bounds the gaps between samples of the data.</summary>
/// <param name="span">The length of the run.</param>
/// <param name="known">The width of a pulse that an earlier run has found to repeat, or infinity.</param>
internal sealed class PulseMemory(double span, double known)
{
    private const int JumpsOfASchedule = 6;

    // A pulse that has not repeated for this many widths is taken not to.
    private const double Patience = 200;

    // Samples a whole width apart could fall on both edges.
    private const double Overlap = 0.9;

    private double _last = double.NegativeInfinity;
    private double _width = double.PositiveInfinity;
    private int _jumps;

    /// <summary>The width of a pulse that repeats and was not known from the start, so that some may have been missed; otherwise null.</summary>
    public double? NewWidth => _jumps >= JumpsOfASchedule && _width < Math.Min(known / 2, span / 50) ? _width : null;

    public void NoteJump(double time)
    {
        // The same jump may be found more than once.
        if (time - _last > Lookout.FirstGap * span)
        {
            (_width, _last) = (Math.Min(_width, Math.Max(time - _last, 10 * Lookout.FirstGap * span)), time);
            _jumps++;
        }
    }

    /// <summary>The widest gap allowed at a time in the user's reckoning.</summary>
    public double WidestGap(double time) =>
        Overlap * Math.Min(time - _last < Patience * _width ? _width : double.PositiveInfinity, known);
}
