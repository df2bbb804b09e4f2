namespace AdaptiveTimeStepping;

/// <summary>Gives each dose once, when the run restarts at its time.</summary>
internal sealed class DoseSchedule
{
    private readonly Dose[] _doses;
    private int _next;

    public DoseSchedule(IEnumerable<Dose> doses, double start, int size)
    {
        _doses = [.. doses.Where(dose => dose.Time >= start - Timeline.Rounding(start)).OrderBy(dose => dose.Time)];
        Array.ForEach(_doses, dose => Require.Size(dose.Size ?? size, size, nameof(SolverOptions.Doses)));
    }

    public void Give(double time, Span<double> state)
    {
        for (; _next < _doses.Length && _doses[_next].Time - time <= Timeline.Rounding(time); _next++)
        {
            _doses[_next].Apply(state);
        }
    }
}
