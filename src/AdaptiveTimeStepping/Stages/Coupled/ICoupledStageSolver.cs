namespace AdaptiveTimeStepping;

/// <summary>
/// Solves all the stages of a <see cref="RadauRule"/> together. <see cref="StageSolver.Couple"/> makes one.
/// </summary>
internal interface ICoupledStageSolver
{
    /// <summary>Solves Mᵢ Σⱼ Dᵢⱼ (Uⱼ − u₀)/τ + Aᵢ Uᵢ = Fᵢ.</summary>
    /// <param name="step">The step, of size τ.</param>
    /// <param name="samplesSource">Whether Fᵢ is the value of f at stage i, and not that of its projection.</param>
    /// <param name="state">u₀.</param>
    /// <param name="increments">Receives the increments Uᵢ − u₀, one after another.</param>
    void Solve(in TimeStep step, bool samplesSource, ReadOnlySpan<double> state, Span<double> increments);
}
