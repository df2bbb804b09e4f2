namespace AdaptiveTimeStepping;

/// <summary>What a <see cref="ForwardBackwardController"/> adds to a solution.</summary>
public static class ForwardBackwardExtensions
{
    /// <summary>The terms s₁, s₂ and s₃ that chose each step, in the order of the steps.</summary>
    /// <exception cref="InvalidOperationException">The run used another controller.</exception>
    public static IReadOnlyList<StepTerms> ForwardBackwardTerms(this Solution solution)
    {
        if (Require.NotNull(solution).ControllerReport is IList<StepTerms> terms)
        {
            return terms.AsReadOnly();
        }

        throw new InvalidOperationException(
            $"Only {nameof(ForwardBackwardController)} has these terms, "
                + $"but the run used {solution.Statistics.Controller}."
        );
    }
}
