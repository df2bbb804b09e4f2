namespace AdaptiveTimeStepping;

/// <summary>The interpolant of one step, which a solution keeps after the run has moved on.</summary>
/// <remarks>
/// Several threads may read it at once, so it must not change, and it must hold none of the run's workspace. Build it
/// as a linear combination of vectors from <see cref="StateKeeper.Keep"/>.
/// </remarks>
public abstract class SavedStep
{
    /// <summary>Computes some entries of the solution within the step.</summary>
    /// <param name="fraction">The time, as a fraction of the step from 0 to 1.</param>
    /// <param name="offset">The first entry wanted, as an index into the kept vectors.</param>
    /// <param name="result">Receives as many entries as it is long.</param>
    public abstract void Evaluate(double fraction, int offset, Span<double> result);
}
