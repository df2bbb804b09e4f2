using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>The stage solver of a nonlinear problem: it poses each stage for <see cref="NewtonIteration"/>.</summary>
internal sealed class NewtonStageSolver(ProblemRun problem) : StageSolver(problem.Size)
{
    private readonly IStorageLaw? _law = problem.Nonlinear!.Terms.Storage;
    private readonly SingleStage _stage = new(problem);

    /// <summary>The most iterations for one stage.</summary>
    public int IterationLimit { get; init; } = problem.Newton.IterationLimit;

    private NewtonIteration Newton => field ??= new NewtonIteration(problem, _stage, stages: 1);

    private StoredStates Stored => field ??= new StoredStates(_law!, problem.Size);

    public override void Solve(double time, double shift, ReadOnlySpan<double> state, Span<double> solution)
    {
        CheckSizes(state, solution);
        _stage.Pose(time, shift);
        TensorPrimitives.Multiply(StoredIn(state), shift, _stage.History);
        SolveFrom(state, solution);
    }

    public override void Solve(
        double time,
        double shift,
        ReadOnlySpan<double[]> states,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> guessWeights,
        Span<double> solution
    )
    {
        CheckSizes(states, weights, guessWeights, solution);
        Pose(time, shift, states, weights);
        VectorMath.Combine(guessWeights, states, solution);
        try
        {
            Newton.Solve(solution, IterationLimit);
        }
        catch (StepFailureException failure) when (failure.IsNonlinear && failure.Cause == FailureCause.InvalidData)
        {
            // An extrapolated guess can lie outside a domain that the solution never leaves.
            SolveFrom(states[0], solution);
        }
    }

    /// <summary>The same from a guess that is in <paramref name="solution"/>.</summary>
    public void Improve(
        double time,
        double shift,
        ReadOnlySpan<double[]> states,
        ReadOnlySpan<double> weights,
        Span<double> solution
    )
    {
        Pose(time, shift, states, weights);
        Newton.Solve(solution, IterationLimit);
    }

    // Medovikov and Lebedev (2.2): all data are read in the middle.
    internal override void SolveMidpoint(
        in TimeStep step,
        bool averagesSource,
        ReadOnlySpan<double> state,
        Span<double> next
    )
    {
        _stage.PoseMidpoint(step, state);
        TensorPrimitives.Multiply(StoredIn(state), _stage.Shift, _stage.History);
        SolveFrom(state, next);
    }

    internal override void SolveForChange(
        double time,
        double shift,
        ReadOnlySpan<double> carried,
        ReadOnlySpan<double> state,
        Span<double> change
    )
    {
        _stage.Pose(time, shift);
        VectorMath.Combine(shift, StoredIn(state), 1, carried, _stage.History);
        SolveFrom(state, change);
        TensorPrimitives.Subtract(change, state, change);
    }

    internal override ReadOnlySpan<double> StorageRate(
        ReadOnlySpan<double> state,
        double size,
        ReadOnlySpan<double> slope
    )
    {
        if (_law is null)
        {
            return slope;
        }

        double[] rate = Scratch;
        if (size == 0)
        {
            _law.WriteSlopes(state, rate);
            TensorPrimitives.Multiply(rate, slope, rate);
            return rate;
        }

        VectorMath.Combine(1, state, -size, slope, rate);
        ReadOnlySpan<double> before = StoredIn(rate);
        TensorPrimitives.Subtract(StoredIn(state), before, rate);
        TensorPrimitives.Divide<double>(rate, size, rate);
        return rate;
    }

    internal override ICoupledStageSolver Couple(RadauRule rule) => new NewtonCoupledStages(problem, rule);

    private ReadOnlySpan<double> StoredIn(ReadOnlySpan<double> state) => _law is null ? state : Stored.Of(state);

    private void Pose(double time, double shift, ReadOnlySpan<double[]> states, ReadOnlySpan<double> weights)
    {
        _stage.Pose(time, shift);
        if (_law is null)
        {
            VectorMath.Combine(weights, states, _stage.History);
            return;
        }

        Array.Clear(_stage.History);
        for (int j = 0; j < states.Length; j++)
        {
            VectorMath.AddScaled(weights[j], Stored.Of(states[j]), _stage.History);
        }
    }

    private void SolveFrom(ReadOnlySpan<double> guess, Span<double> solution)
    {
        guess.CopyTo(solution);
        Newton.Solve(solution, IterationLimit);
    }
}
