namespace AdaptiveTimeStepping;

/// <summary>
/// Solves the implicit equations of a scheme. The scheme describes a stage by its time, its shift σ and the past states
/// that enter it. The stage solver forms the right-hand side and solves.
/// </summary>
/// <remarks>
/// A stage is M u′ + A u = f at one time, with u′ replaced by a difference formula. A scheme hands over the formula's
/// weights and states, and never a product M u, so it need not know how the problem depends on u. If a stage cannot be
/// solved, a <see cref="StepFailureException"/> abandons the attempt, and the step is tried again at a smaller size.
/// </remarks>
public abstract class StageSolver
{
    // Wherever M multiplies a state in the equations below, it stands for what the problem stores in that state. The
    // states arrive one by one, so a solver may apply a storage law to each before it combines them.

    private readonly int _size;

    private protected StageSolver(int size) => _size = size;

    /// <summary>A vector that the scheme may use too. Any solve overwrites it.</summary>
    internal double[] Scratch => field ??= new double[_size];

    /// <summary>Makes the stage solver that suits a problem. Call it once, in <c>Scheme.Start</c>.</summary>
    public static StageSolver For(ProblemRun problem) =>
        Require.NotNull(problem).IsNonlinear ? new NewtonStageSolver(problem) : new LinearStageSolver(problem);

    /// <summary>Solves σ M (u − state) + A u = f, which is a backward Euler step of size 1/σ.</summary>
    /// <param name="time">The time at which M, A and f are read.</param>
    /// <param name="shift">σ.</param>
    /// <param name="state">The state that the stage starts from. It is also the guess of an iteration.</param>
    /// <param name="solution">Receives u.</param>
    public abstract void Solve(double time, double shift, ReadOnlySpan<double> state, Span<double> solution);

    /// <summary>Solves M (σ u − Σ weights[j] · states[j]) + A u = f.</summary>
    /// <param name="time">The time at which M, A and f are read.</param>
    /// <param name="shift">σ.</param>
    /// <param name="states">The past states or earlier stages that enter the formula.</param>
    /// <param name="weights">One weight for each state. In a consistent formula they sum to σ.</param>
    /// <param name="guessWeights">
    /// One weight for each state, which make the guess that an iteration starts from.
    /// </param>
    /// <param name="solution">Receives u. It must not be one of the states.</param>
    public abstract void Solve(
        double time,
        double shift,
        ReadOnlySpan<double[]> states,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> guessWeights,
        Span<double> solution
    );

    /// <summary>Solves M (next − state)/τ + A (next + state)/2 = f, with M and A read at the middle.</summary>
    /// <param name="step">The step, of size τ.</param>
    /// <param name="averagesSource">Whether f is the mean over the two ends, and not the value at the middle.</param>
    /// <param name="state">The state at the start.</param>
    /// <param name="next">Receives the state at the end.</param>
    internal abstract void SolveMidpoint(
        in TimeStep step,
        bool averagesSource,
        ReadOnlySpan<double> state,
        Span<double> next
    );

    /// <summary>
    /// Solves M (σ Δu − carried) + A (state + Δu) = f for Δu, which so keeps its digits when it is tiny.
    /// </summary>
    /// <param name="time">The time at which M, A and f are read.</param>
    /// <param name="shift">σ.</param>
    /// <param name="carried">The history, as a linear combination of results of <see cref="StorageRate"/>.</param>
    /// <param name="state">The state that the stage starts from.</param>
    /// <param name="change">Receives Δu.</param>
    internal abstract void SolveForChange(
        double time,
        double shift,
        ReadOnlySpan<double> carried,
        ReadOnlySpan<double> state,
        Span<double> change
    );

    /// <summary>
    /// The mean rate of change, over a step, of the quantity that M multiplies. A scheme whose history is made of rates
    /// must build it from these, to conserve what the problem stores. The result holds until the next solve.
    /// </summary>
    /// <param name="state">The state at the end of the step.</param>
    /// <param name="size">The size of the step, or 0 for the rate at an instant.</param>
    /// <param name="slope">The mean of u′ over the step.</param>
    internal abstract ReadOnlySpan<double> StorageRate(
        ReadOnlySpan<double> state,
        double size,
        ReadOnlySpan<double> slope
    );

    /// <summary>
    /// Makes the solver for the stages of a rule, which depend on each other and are solved together.
    /// </summary>
    internal abstract ICoupledStageSolver Couple(RadauRule rule);

    private protected void CheckSizes(ReadOnlySpan<double> state, ReadOnlySpan<double> solution)
    {
        Require.Size(state.Length, _size, nameof(state));
        Require.Size(solution.Length, _size, nameof(solution));
    }

    private protected void CheckSizes(
        ReadOnlySpan<double[]> states,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> guessWeights,
        ReadOnlySpan<double> solution
    )
    {
        Require.Size(weights.Length, states.Length, nameof(weights));
        Require.Size(guessWeights.Length, states.Length, nameof(guessWeights));
        Require.Size(solution.Length, _size, nameof(solution));
        foreach (double[] state in states)
        {
            Require.Size(state.Length, _size, nameof(states));
        }
    }
}
