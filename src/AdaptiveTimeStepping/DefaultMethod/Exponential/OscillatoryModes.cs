namespace AdaptiveTimeStepping;

/// <summary>Tells, from products alone, whether a matrix may have fast modes that hardly decay.</summary>
internal static class OscillatoryModes
{
    // Enough sets of random signs that some row which has large entries off its diagonal is likely to show them.
    private const int Probes = 8;

    /// <summary>Whether A is unsymmetric, and has a row whose other entries outweigh its diagonal threefold.</summary>
    public static bool ArePossible(ProblemRun problem)
    {
        LinearOperator stiffness = problem.Stiffness(0);
        if (stiffness.IsSymmetric)
        {
            return false;
        }

        return problem.Problem.InnerProduct.Largest(HasWeakDiagonal(stiffness, problem.Size) ? 1 : 0) > 0;
    }

    private static bool HasWeakDiagonal(LinearOperator matrix, int size)
    {
        // For random signs x, xᵢ(Ax)ᵢ is the diagonal entry d plus the others, of total size s, with random signs.
        double[] signs = new double[size];
        double[] product = new double[size];
        double[] least = new double[size];
        double[] most = new double[size];
        for (int probe = 0; probe < Probes; probe++)
        {
            for (int i = 0; i < size; i++)
            {
                signs[i] = RandomSigns.At(i, probe);
            }

            matrix.Apply(signs, product);
            for (int i = 0; i < size; i++)
            {
                least[i] = Math.Min(least[i], signs[i] * product[i]);
                most[i] = Math.Max(most[i], signs[i] * product[i]);
            }
        }

        for (int i = 0; i < size; i++)
        {
            // d − s < −(d + s)/2 means s > 3d.
            if (least[i] < -most[i] / 2)
            {
                return true;
            }
        }

        return false;
    }
}
