namespace AdaptiveTimeStepping;

/// <summary>The argument checks of the direct solvers. Their loops read unchecked, and rely on these.</summary>
internal static class DirectSolverChecks
{
    /// <summary>Refuses matrices of another size, or whose entries are not known.</summary>
    public static void CheckMatrices(LinearOperator mass, LinearOperator stiffness, int size)
    {
        CheckMatrix(mass, size, nameof(mass));
        CheckMatrix(stiffness, size, nameof(stiffness));
    }

    public static void CheckSolve(
        ReadOnlySpan<double> rightHandSide,
        ReadOnlySpan<double> solution,
        int size,
        bool isPrepared
    )
    {
        Require.Size(rightHandSide.Length, size, nameof(rightHandSide));
        Require.Size(solution.Length, size, nameof(solution));
        if (!isPrepared)
        {
            throw new InvalidOperationException("Solve needs a successful Prepare first.");
        }
    }

    private static void CheckMatrix(LinearOperator matrix, int size, string name)
    {
        Require.NotNull(matrix, name);
        if (!SparseSum.Handles(matrix))
        {
            throw new ArgumentException(
                $"A direct solver needs the entries of {name}, but those of a {matrix.GetType().Name} are not known. "
                    + "Use an iterative solver.",
                name
            );
        }

        Require.Size(matrix.Size, size, name);
    }
}
