namespace AdaptiveTimeStepping;

/// <summary>The running totals of a run's work.</summary>
internal sealed class WorkCounters
{
    public int AcceptedSteps { get; set; }

    public int RejectedSteps { get; set; }

    public int FailedSolves { get; set; }

    public bool IsNonlinear { get; set; }

    public int NonlinearFailures { get; set; }

    public long NewtonIterations { get; set; }

    public long Jacobians { get; set; }

    public long MatrixAssemblies { get; set; }

    public long Residuals { get; set; }

    public long Factorizations { get; set; }

    public long LinearSolves { get; set; }

    public long LinearIterations { get; set; }

    /// <summary>The largest estimated global error at the outputs so far, if the method estimates it.</summary>
    public double? GlobalError { get; set; }

    /// <summary>The part of it that is rounding, which no tighter control would remove.</summary>
    public double RoundingError { get; set; }

    /// <summary>The largest <c>DifferenceError</c> of a sensitivity, which comes on top of the global error.</summary>
    public double DifferenceError { get; set; }

    /// <summary>The undeclared jumps found so far.</summary>
    public PulseMemory Pulses { get; set; } = new(0, double.PositiveInfinity);

    /// <summary>What the default method chose.</summary>
    public string? ChosenScheme { get; set; }

    /// <summary>The relative residual of the last linear solve, if those are measured.</summary>
    public double LinearResidual { get; set; } = double.NaN;

    /// <summary>The totals that add up over runs, in a fixed order that checkpoints rely on.</summary>
    public long[] Totals() =>
        [
            AcceptedSteps,
            RejectedSteps,
            FailedSolves,
            NonlinearFailures,
            NewtonIterations,
            Jacobians,
            MatrixAssemblies,
            Residuals,
            Factorizations,
            LinearSolves,
            LinearIterations,
        ];

    /// <summary>Adds the <see cref="Totals"/> of another run.</summary>
    public void Add(long[] totals)
    {
        var next = new Queue<long>(totals);
        AcceptedSteps += (int)next.Dequeue();
        RejectedSteps += (int)next.Dequeue();
        FailedSolves += (int)next.Dequeue();
        NonlinearFailures += (int)next.Dequeue();
        NewtonIterations += next.Dequeue();
        Jacobians += next.Dequeue();
        MatrixAssemblies += next.Dequeue();
        Residuals += next.Dequeue();
        Factorizations += next.Dequeue();
        LinearSolves += next.Dequeue();
        LinearIterations += next.Dequeue();
    }
}
