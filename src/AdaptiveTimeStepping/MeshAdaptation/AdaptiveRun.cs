namespace AdaptiveTimeStepping;

/// <summary>
/// One pass over the span on changing meshes. It sets up the <see cref="TimeLoop"/>, as <see cref="Stepper"/> does for
/// a fixed mesh.
/// </summary>
internal sealed class AdaptiveRun
{
    private readonly Mesh1D _grid;
    private readonly Recorder _recorder;

    /// <param name="problem">What to solve.</param>
    /// <param name="options">The problem's options, with whatever the method has added to them.</param>
    /// <param name="scheme">The name of the scheme in the statistics.</param>
    /// <param name="controller">The name of the controller there.</param>
    /// <exception cref="ArgumentException">The input is invalid.</exception>
    public AdaptiveRun(AdaptiveProblem problem, SolverOptions options, string scheme, string controller)
    {
        Problem = problem;

        // The node limit takes the place of the one on memory, which knows nothing of meshes.
        Options = options with { MemoryLimit = long.MaxValue };
        Timeline = new Timeline(problem.Start, problem.End, problem.Equation.Breakpoints, Options);
        _grid = Mesh1D.For(problem.Equation);
        Require.AtLeast(problem.Options.NodeLimit, _grid.Nodes.Length, nameof(AdaptiveOptions.NodeLimit));
        var history = new RunHistory(scheme, controller, Timeline, Options);
        _recorder = Recorder.For(_grid.Nodes.Length, Timeline, Options, history);
        Solution = new AdaptiveSolution1D(new AdaptiveTrajectory(problem.Equation, _recorder), Steps.AsReadOnly());
        history.Continuation = ContinuationOf(problem, _recorder);
    }

    public AdaptiveProblem Problem { get; }

    public SolverOptions Options { get; }

    public Timeline Timeline { get; }

    /// <summary>The loop counts the steps here; the rest is for the integrator to count.</summary>
    public WorkCounters Work => _recorder.History.Work;

    public List<AdaptiveStep> Steps { get; } = [];

    /// <summary>What has been kept so far.</summary>
    public AdaptiveSolution1D Solution { get; }

    /// <summary>Finds the first mesh, and returns the loop that advances from it.</summary>
    /// <exception cref="ArgumentException">The data at the start are invalid.</exception>
    /// <exception cref="SolverException">No mesh that is allowed holds them.</exception>
    public TimeLoop Begin(AdaptiveIntegrator integrator)
    {
        try
        {
            integrator.Begin();
        }
        catch (StepFailureException failure) when (failure.Cause == FailureCause.InvalidData)
        {
            throw new ArgumentException(failure.Message, failure.ParameterName);
        }
        catch (Exception exception)
            when (exception is StepFailureException or NodeLimitFailure or OperationCanceledException)
        {
            RecordUnresolvedStart();
            throw SolverException.From(exception, stepSize: 0, Solution);
        }

        return new TimeLoop(integrator, Timeline, Options, _recorder, Solution);
    }

    // Static, so that a solution does not keep the run alive. Nor does it keep the runs that this one continues.
    private static Func<double, SolverOptions?, Solution> ContinuationOf(AdaptiveProblem problem, Recorder past)
    {
        SolverOptions shared = problem.Options.Shared with { Past = null };
        problem = problem with { Options = problem.Options with { Shared = shared } };
        return (end, options) => problem.Continue(past, end, options);
    }

    /// <summary>Gives a run that has found no mesh the initial values as it was given them.</summary>
    private void RecordUnresolvedStart()
    {
        double[] nodes = Problem.Inherited?.Nodes ?? _grid.Nodes;
        double[] values = Problem.Inherited?.Values ?? [.. nodes.Select(Problem.Equation.Initial)];
        _recorder.Restart(values, nodes);
        _recorder.KeepLast(values, nodes);
    }
}
