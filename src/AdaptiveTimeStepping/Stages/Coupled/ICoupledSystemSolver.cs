namespace AdaptiveTimeStepping;

/// <summary>Solves the linear system Mᵢ Σⱼ Dᵢⱼ Zⱼ/τ + Aᵢ Zᵢ = Rᵢ that couples the stages of a step.</summary>
internal interface ICoupledSystemSolver
{
    /// <summary>Finds the increments Z from the residuals R. Both spans hold the stages one after another.</summary>
    void Solve(in TimeStep step, ReadOnlySpan<double> residuals, Span<double> increments);
}
