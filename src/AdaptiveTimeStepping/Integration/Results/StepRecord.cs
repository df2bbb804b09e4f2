namespace AdaptiveTimeStepping;

/// <summary>
/// One attempted step in the <see cref="SolverLog"/>. The counts are totals since the start of the run.
/// </summary>
public readonly record struct StepRecord
{
    /// <summary>The number of the step, from 1. The attempts at one step share it.</summary>
    public int Step { get; internal init; }

    /// <summary>The time at the end of the attempt.</summary>
    public double Time { get; internal init; }

    /// <summary>The size of the attempt.</summary>
    public double StepSize { get; internal init; }

    /// <summary>The order of the attempt.</summary>
    public int Order { get; internal init; }

    /// <summary>What became of it.</summary>
    public StepOutcome Outcome { get; internal init; }

    /// <inheritdoc cref="SolverStatistics.Residuals"/>
    public long Residuals { get; internal init; }

    /// <inheritdoc cref="SolverStatistics.MatrixAssemblies"/>
    public long MatrixAssemblies { get; internal init; }

    /// <inheritdoc cref="SolverStatistics.Factorizations"/>
    public long Factorizations { get; internal init; }

    /// <inheritdoc cref="SolverStatistics.LinearSolves"/>
    public long LinearSolves { get; internal init; }

    /// <inheritdoc cref="SolverStatistics.RejectedSteps"/>
    public int RejectedSteps { get; internal init; }

    /// <inheritdoc cref="SolverStatistics.FailedSolves"/>
    public int FailedSolves { get; internal init; }

    /// <inheritdoc cref="SolverStatistics.NewtonIterations"/>
    public long NewtonIterations { get; internal init; }

    /// <inheritdoc cref="SolverStatistics.Jacobians"/>
    public long Jacobians { get; internal init; }

    /// <inheritdoc cref="SolverStatistics.NonlinearFailures"/>
    public int NonlinearFailures { get; internal init; }

    /// <summary>
    /// ‖b − (σM + A)x‖ / ‖b‖ of the last linear solve. It is NaN if there was none, or
    /// <see cref="SolverOptions.KeepLog"/> is not set.
    /// </summary>
    public double LinearResidual { get; internal init; }
}
