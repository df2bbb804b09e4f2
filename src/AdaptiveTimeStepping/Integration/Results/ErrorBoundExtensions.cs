namespace AdaptiveTimeStepping;

/// <summary>Reads what <see cref="ErikssonJohnsonController"/> reports.</summary>
public static class ErrorBoundExtensions
{
    /// <summary>
    /// The a posteriori bound on the time-stepping error after each accepted step, also when output times were given.
    /// </summary>
    /// <exception cref="ArgumentException">The run had another controller.</exception>
    public static IReadOnlyList<ErrorBound> ErrorBounds(this Solution solution)
    {
        if (Require.NotNull(solution).ControllerReport is IReadOnlyList<ErrorBound> bounds)
        {
            return bounds;
        }

        throw new ArgumentException(
            $"solution must come from a run with {nameof(ErikssonJohnsonController)}, "
                + $"but its controller was {solution.Statistics.Controller}.",
            nameof(solution)
        );
    }
}
