namespace AdaptiveTimeStepping;

/// <summary>Solves the coupled equations Mᵢ Σⱼ Dᵢⱼ Zⱼ/τ + Aᵢ Zᵢ = Rᵢ of a Galerkin step.</summary>
internal interface IStageSolver
{
    /// <summary>Both spans hold the stages one after another.</summary>
    void Solve(in TimeStep step, ReadOnlySpan<double> residuals, Span<double> increments);
}
