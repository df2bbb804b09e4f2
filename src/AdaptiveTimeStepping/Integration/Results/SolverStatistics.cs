namespace AdaptiveTimeStepping;

/// <summary>The method that a run used, and the work that it did.</summary>
public sealed record SolverStatistics
{
    internal SolverStatistics(string scheme, string controller, WorkCounters work)
    {
        Scheme = scheme;
        Controller = controller;
        AcceptedSteps = work.AcceptedSteps;
        RejectedSteps = work.RejectedSteps;
        FailedSolves = work.FailedSolves;
        MatrixAssemblies = work.MatrixAssemblies;
        Residuals = work.Residuals;
        Factorizations = work.Factorizations;
        LinearSolves = work.LinearSolves;
        LinearIterations = work.LinearIterations;
        NewtonIterations = work.NewtonIterations;
        Jacobians = work.Jacobians;
        NonlinearFailures = work.NonlinearFailures;
    }

    /// <summary>The name of the scheme.</summary>
    public string Scheme { get; }

    /// <summary>The name of the controller.</summary>
    public string Controller { get; }

    /// <summary>The steps taken.</summary>
    public int AcceptedSteps { get; }

    /// <summary>The attempts that the controller rejected.</summary>
    public int RejectedSteps { get; }

    /// <summary>The attempts abandoned because a linear solve failed.</summary>
    public int FailedSolves { get; }

    /// <summary>The evaluations of M(t) or A(t). A constant matrix counts once.</summary>
    public long MatrixAssemblies { get; }

    /// <summary>The right-hand sides and residuals formed.</summary>
    public long Residuals { get; }

    /// <summary>The matrices σM + A factored or prepared.</summary>
    public long Factorizations { get; }

    /// <summary>The systems solved with them.</summary>
    public long LinearSolves { get; }

    /// <summary>The iterations of all iterative solves.</summary>
    public long LinearIterations { get; }

    /// <summary>The iterations of Newton's method. A linear problem takes none.</summary>
    public long NewtonIterations { get; }

    /// <summary>The evaluations of the Jacobian of the nonlinear terms.</summary>
    public long Jacobians { get; }

    /// <summary>
    /// The attempts abandoned because Newton's method did not converge, or left the domain of a coefficient.
    /// </summary>
    public int NonlinearFailures { get; }
}
