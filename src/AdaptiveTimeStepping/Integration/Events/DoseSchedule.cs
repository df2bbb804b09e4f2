namespace AdaptiveTimeStepping;

/// <summary>Gives each dose once, when the run restarts at its time.</summary>
internal sealed class DoseSchedule
{
    private readonly Integrator _integrator;
    private readonly Dose[] _doses;
    private int _next;

    public DoseSchedule(IEnumerable<Dose> doses, double start, Integrator integrator)
    {
        double earliest = start - Timeline.Rounding(start);
        _integrator = integrator;
        _doses = [.. doses.Where(dose => dose.Time >= earliest).OrderBy(dose => dose.Time)];
        Array.ForEach(_doses, integrator.RequireFits);
    }

    /// <summary>Gives the doses that are due at the origin of a segment, and returns whether there were any.</summary>
    public bool Give(Segment segment)
    {
        int first = _next;
        double rounding = Timeline.Rounding(segment.Origin);
        while (_next < _doses.Length && _doses[_next].Time - segment.Origin <= rounding)
        {
            _integrator.Give(_doses[_next], segment);
            _next++;
        }

        return _next > first;
    }
}
