namespace AdaptiveTimeStepping;

/// <summary>The running totals of a run's work.</summary>
internal sealed class WorkCounters
{
    public int AcceptedSteps { get; set; }

    public int RejectedSteps { get; set; }

    public int FailedSolves { get; set; }

    public long MatrixAssemblies { get; set; }

    public long Residuals { get; set; }

    public long Factorizations { get; set; }

    public long LinearSolves { get; set; }

    public long LinearIterations { get; set; }

    /// <summary>The relative residual of the last linear solve, if those are measured.</summary>
    public double LinearResidual { get; set; } = double.NaN;
}
