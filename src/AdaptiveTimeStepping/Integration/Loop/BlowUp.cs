using System.Numerics.Tensors;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Tells whether a nonlinear run whose steps fail has met a singularity of its solution.</summary>
internal static class BlowUp
{
    // The largest unknown is running away if, at its present rate, it would double within this share of the time so
    // far.
    private const double DoublingShare = 1e-6;

    /// <summary>The failure that says so, or null.</summary>
    public static StepFailureException? Find(ProblemRun problem, double elapsed, ReadOnlySpan<double> state)
    {
        if (problem.Nonlinear is not { } equation || elapsed == 0)
        {
            return null;
        }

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
        }
        catch (StepFailureException)
        {
            return null;
        }

        int fastest = TensorPrimitives.IndexOfMaxMagnitude<double>(slopes);
        double doublingTime = state[fastest] / slopes[fastest];
        if (!(doublingTime > 0 && doublingTime < DoublingShare * elapsed))
        {
            return null;
        }

        string rate = Invariant(
            $"it is {equation.ValuesOf(state)[fastest]:G4}, and changes at a rate of {slopes[fastest]:G3}"
        );
        return new StepFailureException(
            FailureCause.BlowUp,
            $"The solution blows up at {equation.Terms.Place(fastest)}: {rate}."
        );
    }
}
