using System.Numerics.Tensors;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Says where the steps of a nonlinear run have stalled, and whether its solution blows up there.</summary>
internal static class NonlinearStall
{
    // An unknown is running away if, at its present rate, it would double within this share of the time so far.
    private const double DoublingShare = 1e-6;

    // Only a value of at least this share of the largest can be what blows up.
    private const double LargeShare = 0.5;

    /// <summary>The failure to report in place of the one that the steps have met.</summary>
    public static StepFailureException Explain(
        StepFailureException failure,
        ProblemRun problem,
        double elapsed,
        ReadOnlySpan<double> state
    )
    {
        if (
            problem.Nonlinear is not { } equation
            || elapsed == 0
            || SlopesAt(problem, elapsed, state) is not { } slopes
        )
        {
            return failure;
        }

        int fastest = TensorPrimitives.IndexOfMaxMagnitude<double>(slopes);
        double value = equation.ValuesOf(state)[fastest];
        string place = equation.Terms.Place(fastest);
        string there = Invariant($"{place}: it is {value:G4}, and changes at a rate of {slopes[fastest]:G3}.");
        double doublingTime = value / slopes[fastest];
        bool isAmongLargest = Math.Abs(value) >= LargeShare * VectorMath.MaxMagnitude(equation.ValuesOf(state));
        if (isAmongLargest && doublingTime > 0 && doublingTime < DoublingShare * elapsed)
        {
            return new StepFailureException(FailureCause.BlowUp, $"The solution blows up at {there}");
        }

        const string Hint = "A Capacity may vanish there, or a term be unbounded.";
        return failure.Cause == FailureCause.StepUnderflow
            ? new StepFailureException(failure.Cause, $"{failure.Message} The solution moves fastest at {there} {Hint}")
            : failure;
    }

    private static double[]? SlopesAt(ProblemRun problem, double elapsed, ReadOnlySpan<double> state)
    {
        double[] slopes = new double[state.Length];
        try
        {
            problem.Linearize(elapsed, state);
            InitialSlope.Compute(
                problem,
                elapsed,
                VectorMath.Epsilon * elapsed,
                state,
                new double[state.Length],
                slopes
            );
            return slopes;
        }
        catch (StepFailureException)
        {
            return null;
        }
    }
}
