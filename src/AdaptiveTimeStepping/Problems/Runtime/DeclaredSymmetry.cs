using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// Tests the matrices that are symmetric only by their owner's word. A wrong one would give wrong results with no other
/// sign.
/// </summary>
internal static class DeclaredSymmetry
{
    // Well above the rounding of a product in single precision.
    private const double MostMismatch = 1e-5;

    public static void Check(TimeOperator matrix, InnerProduct sums, string name)
    {
        foreach (OperatorTerm term in matrix.Terms)
        {
            if (term.Matrix.IsSymmetric && EntryChecker.IsNeededFor(term.Matrix))
            {
                CompareProducts(term.Matrix, sums, name);
            }
        }
    }

    // A symmetric matrix has x·Ay = y·Ax for any x and y.
    private static void CompareProducts(LinearOperator matrix, InnerProduct sums, string name)
    {
        var random = new Random(1);
        double[] x = RandomVector(random, matrix.Size);
        double[] y = RandomVector(random, matrix.Size);
        double[] product = new double[matrix.Size];
        matrix.Apply(y, product);
        double forward = sums.EuclideanDot(x, product);
        double scale = Math.Sqrt(sums.EuclideanDot(product, product));
        matrix.Apply(x, product);
        double mismatch = Math.Abs(forward - sums.EuclideanDot(y, product));
        if (mismatch > MostMismatch * scale && scale > 0)
        {
            throw new ArgumentException(
                Invariant($"{name} is declared symmetric, but x·Ay and y·Ax differ by {mismatch / scale:0.0e+0} ")
                    + "of their usual size. Leave isSymmetric false.",
                name
            );
        }
    }

    private static double[] RandomVector(Random random, int size) =>
        [.. Enumerable.Range(0, size).Select(_ => random.NextDouble() - 0.5)];
}
