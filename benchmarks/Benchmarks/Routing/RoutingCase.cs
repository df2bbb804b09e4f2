namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>A problem on which the default method is raced against every named scheme and solver.</summary>
/// <param name="Name">Its name in the table.</param>
/// <param name="Problem">The problem, from time 0. Its assembly is not timed.</param>
/// <param name="End">The end of the run.</param>
internal sealed record RoutingCase(string Name, Func<LinearProblem> Problem, double End)
{
    private const int Readings = 10;

    public double Tolerance { get; init; } = 1e-6;

    /// <summary>
    /// Whether the run is given the times at which it is read, or must keep the solution at all times.
    /// </summary>
    public bool HasOutputs { get; init; } = true;

    /// <summary>Times that the reference alone is told of, so that it cannot miss a pulse.</summary>
    public double[] Hints { get; init; } = [];

    public double[] Times => [.. Enumerable.Range(1, Readings).Select(k => End * k / Readings)];
}
