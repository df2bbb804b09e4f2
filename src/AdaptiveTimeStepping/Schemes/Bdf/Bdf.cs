namespace AdaptiveTimeStepping;

/// <summary>
/// Backward differentiation formulas of order 1 to 5 on variable steps, with a fixed leading coefficient, as in the
/// COMSOL article "Automatic Time Step and Order Selection in Time-Dependent Problems". One solve a step, and an error
/// estimate from the predictor. Orders 1 and 2 are L-stable; the higher ones are stable in a sector around the real
/// axis.
/// </summary>
/// <param name="maxOrder">
/// The highest order, from 1 to 5. A controller that does not choose orders always uses it.
/// </param>
public sealed class Bdf(int maxOrder = 5) : Scheme
{
    /// <inheritdoc/>
    public override int Order { get; } = Require.InRange(maxOrder, 1, 5);

    /// <inheritdoc/>
    public override int MinOrder => 1;

    /// <inheritdoc/>
    public override bool HasErrorEstimate => true;

    /// <inheritdoc/>
    public override bool IsOneStep => false;

    /// <inheritdoc/>
    public override bool IsLStable => true;

    /// <inheritdoc/>
    public override bool MayMissJumps => false;

    /// <inheritdoc/>
    public override SchemeRun Start(ProblemRun problem) => new BdfRun(Require.NotNull(problem), Order);
}
