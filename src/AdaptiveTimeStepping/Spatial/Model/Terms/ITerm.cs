namespace AdaptiveTimeStepping;

/// <summary>
/// A term of an equation. It names its integrals, and knows nothing of grids, matrices or time steps.
/// </summary>
internal interface ITerm
{
    void AddTo(WeakForm form);
}
