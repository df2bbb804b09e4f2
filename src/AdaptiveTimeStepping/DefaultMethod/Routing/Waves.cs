namespace AdaptiveTimeStepping;

/// <summary>Tells, from products alone, whether a matrix may have fast modes that hardly decay.</summary>
internal static class Waves
{
    private const int Probes = 8;
    private const ulong Golden = 0x9E3779B97F4A7C15;

    /// <summary>Whether A is not symmetric, and has a row whose other entries outweigh the diagonal three times.</summary>
    public static bool ArePossible(ProblemRun problem)
    {
        LinearOperator stiffness = problem.Stiffness(0);
        if (stiffness.IsSymmetric)
        {
            return false;
        }

        // For random signs x, xᵢ(Ax)ᵢ is the diagonal entry plus the others with random signs.
        double[] signs = new double[problem.Size],
            product = new double[problem.Size],
            least = new double[problem.Size],
            most = new double[problem.Size];
        for (int probe = 0; probe < Probes; probe++)
        {
            for (int i = 0; i < signs.Length; i++)
            {
                ulong hash = (ulong)(i + 1) * Golden;
                signs[i] = (2 * (int)((((hash ^ (hash >> 32)) * Golden) >> (63 - probe)) & 1)) - 1;
            }

            stiffness.Apply(signs, product);
            for (int i = 0; i < signs.Length; i++)
            {
                (least[i], most[i]) = (
                    Math.Min(least[i], signs[i] * product[i]),
                    Math.Max(most[i], signs[i] * product[i])
                );
            }
        }

        return problem.Problem.InnerProduct.Largest(least.Zip(most).Any(row => row.First < -row.Second / 2) ? 1 : 0)
            > 0;
    }
}
