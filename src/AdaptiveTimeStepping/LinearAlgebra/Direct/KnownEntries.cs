namespace AdaptiveTimeStepping;

/// <summary>The argument checks of the direct solvers for general matrices.</summary>
internal static class KnownEntries
{
    public static void Check(LinearOperator mass, LinearOperator stiffness, int size)
    {
        Check(mass, size, nameof(mass));
        Check(stiffness, size, nameof(stiffness));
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

    private static void Check(LinearOperator matrix, int size, string name)
    {
        if (!SparseSum.Handles(Require.NotNull(matrix, name)))
        {
            throw new ArgumentException(
                $"A direct solver needs the entries of {name}, but those of a {matrix.GetType().Name} are not known. Use an iterative solver.",
                name
            );
        }

        Require.Size(matrix.Size, size, name);
    }
}
