using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Tests the matrices that are symmetric only by their owner's word. A wrong one would give wrong results with no other sign.</summary>
internal static class DeclaredSymmetry
{
    // Well above the rounding of a product in single precision.
    private const double MostMismatch = 1e-5;

    public static void Check(TimeOperator matrix, InnerProduct sums, string name)
    {
        foreach (
            LinearOperator term in matrix
                .Terms.Select(term => term.Matrix)
                .Where(term => term is { HasEntries: false, IsSymmetric: true })
        )
        {
            var random = new Random(1);
            double[] x = [.. Enumerable.Range(0, term.Size).Select(_ => random.NextDouble() - 0.5)],
                y = [.. x.Select(_ => random.NextDouble() - 0.5)],
                product = new double[term.Size];
            term.Apply(y, product);
            (double forward, double scale) = (
                sums.EuclideanDot(x, product),
                Math.Sqrt(sums.EuclideanDot(product, product))
            );
            term.Apply(x, product);
            double mismatch = Math.Abs(forward - sums.EuclideanDot(y, product));
            if (mismatch > MostMismatch * scale && scale > 0)
            {
                throw new ArgumentException(
                    Invariant(
                        $"{name} is declared symmetric, but x·Ay and y·Ax differ by {mismatch / scale:0.0e+0} of their usual size. Leave isSymmetric false."
                    ),
                    name
                );
            }
        }
    }
}
