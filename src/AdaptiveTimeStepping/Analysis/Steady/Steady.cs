namespace AdaptiveTimeStepping;

/// <summary>
/// A steady state. It has the readers, writers and plots of its kind of solution, without their time.
/// </summary>
/// <typeparam name="TSolution">The kind of solution.</typeparam>
public sealed class Steady<TSolution>
    where TSolution : Solution
{
    private readonly Lazy<bool> _isStable;

    internal Steady(TSolution solution, Lazy<bool> isStable, bool? isUnique) =>
        (Solution, _isStable, IsUnique) = (solution, isStable, isUnique);

    /// <summary>
    /// The state as a solution that has the one time <see cref="Time"/>. It has the statistics and the error estimate.
    /// </summary>
    public TSolution Solution { get; }

    /// <summary>The time at which the data were held.</summary>
    public double Time => Solution.Start;

    /// <summary>
    /// Whether small disturbances die away. If not, it solves the steady equation, but no run settles on it. The first
    /// reading may take some solves.
    /// </summary>
    public bool IsStable => _isStable.Value;

    /// <summary>
    /// True for a linear equation. For a nonlinear one it is false if the search has met another steady state, and else
    /// null.
    /// </summary>
    public bool? IsUnique { get; }

    /// <summary>Solves the equation from this state at <see cref="Time"/>, with its data changing again.</summary>
    public TSolution Continue(double end, SolverOptions? options = null) => (TSolution)Solution.Continue(end, options);

    /// <summary>The derivative by one of the <see cref="SolverOptions.Sensitivities"/>.</summary>
    public Sensitivity<Steady<TSolution>> Sensitivity(Parameter parameter) =>
        Solution.Sensitivity(parameter).Part(With);

    internal Steady<TOther> With<TOther>(TOther solution)
        where TOther : Solution => new(solution, _isStable, IsUnique);
}
