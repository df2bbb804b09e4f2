namespace AdaptiveTimeStepping;

/// <summary>Solves the linear system Mᵢ Σⱼ Dᵢⱼ Zⱼ/τ + Aᵢ Zᵢ = Rᵢ that couples the stages of a step.</summary>
internal interface ICoupledSystemSolver
{
    /// <summary>The solver that suits a problem, which keeps what that needs from then on.</summary>
    static ICoupledSystemSolver For(ProblemRun problem, RadauRule rule)
    {
        problem.Reserve(times: rule.Stages, factorizations: rule.Stages);
        return TwoStageTridiagonalSolver.Handles(problem, rule)
            ? new TwoStageTridiagonalSolver(problem, rule)
            : new StageIteration(problem, rule);
    }

    /// <summary>Finds the increments Z from the residuals R. Both spans hold the stages one after another.</summary>
    void Solve(in TimeStep step, ReadOnlySpan<double> residuals, Span<double> increments);
}
