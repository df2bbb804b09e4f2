namespace AdaptiveTimeStepping;

/// <summary>An equation that a <see cref="BdfRun"/> steps in place of its problem's own.</summary>
internal interface IBdfEquation
{
    ErrorNorm Norm { get; }

    /// <summary>Solves one stage, with the arguments that a <see cref="StageSolver"/> gets.</summary>
    void Solve(
        double time,
        double shift,
        ReadOnlySpan<double[]> states,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> guessWeights,
        Span<double> solution
    );

    /// <summary>Writes the time derivative at the start of the first step after a restart.</summary>
    void WriteSlope(in TimeStep step, double[] state, Span<double> slope);
}
