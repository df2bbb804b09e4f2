namespace AdaptiveTimeStepping;

/// <summary>
/// Bornemann's multiplicative error correction of backward Euler. Order j ≥ 2 costs j + 1 solves, all with one matrix.
/// M and A must be constant between breakpoints; the source may vary. Every order damps the whole positive real axis,
/// and infinitely stiff modes to zero. From order 3 on, fixed steps can amplify undamped waves by a few percent a step.
/// </summary>
/// <param name="maxOrder">
/// The highest order, from 1 to 9. A controller that does not choose orders always uses it.
/// </param>
public sealed class Laguerre(int maxOrder = 6) : Scheme
{
    /// <inheritdoc/>
    public override int Order { get; } = Require.InRange(maxOrder, 1, LaguerreSeries.MostOrder);

    /// <inheritdoc/>
    public override int MinOrder => 1;

    /// <inheritdoc/>
    public override bool IsLStable => true;

    /// <inheritdoc/>
    public override bool ReadsStepStart => true;

    /// <inheritdoc/>
    public override bool MayMissJumps => false;

    /// <inheritdoc/>
    public override SchemeRun Start(ProblemRun problem)
    {
        Require.NotNull(problem).RequireLinear(nameof(Laguerre));
        return new LaguerreRun(problem, Order);
    }
}
