namespace AdaptiveTimeStepping.Tests;

/// <summary>Matrices and measures for the tests of the tridiagonal solver.</summary>
internal static class TridiagonalCases
{
    public static readonly int[] Widths = [0, 128, 256, 512];

    /// <summary>
    /// A matrix with the given off-diagonal entries, whose diagonal exceeds the rest of its column by
    /// <paramref name="excess"/>. It is symmetric if <paramref name="upper"/> is left out.
    /// </summary>
    public static TridiagonalOperator Matrix(
        int n,
        bool periodic,
        Func<int, double> excess,
        Func<int, double> lower,
        Func<int, double> upper = null
    )
    {
        var matrix = new TridiagonalOperator(n, symmetric: upper is null, periodic);
        for (int i = 0; i < (periodic ? n : n - 1); i++)
        {
            matrix.Lower[i] = lower(i);
            matrix.Upper[i] = upper?.Invoke(i) ?? matrix.Lower[i];
        }

        for (int i = 0; i < n; i++)
        {
            // A positive entry counts twice in the sum: once itself, and once in the diagonal.
            double below = Math.Max(matrix.Lower[i], 0);
            double above = Math.Max(matrix.Upper[(i + n - 1) % n], 0);
            matrix.ColumnSums[i] = excess(i) + (2 * below) + (2 * above);
        }

        return matrix;
    }

    public static double[] Values(int n, Func<int, double> value) => [.. Enumerable.Range(0, n).Select(value)];

    public static TridiagonalFactors Factor(TridiagonalOperator matrix, int bits)
    {
        var factors = new TridiagonalFactors(matrix.Size, bits);
        Assert.True(factors.Prepare(0, DiagonalOperator.Identity(matrix.Size), matrix));
        return factors;
    }

    public static double[] Solve(this ShiftedSolver solver, double[] b)
    {
        double[] x = Values(b.Length, _ => double.NaN);
        solver.Solve(b, default, x);
        return x;
    }

    /// <summary>
    /// The componentwise backward error of Oettli and Prager: the largest |b − Ax| / (|A||x| + |b|).
    /// </summary>
    public static double BackwardError(TridiagonalOperator matrix, double[] x, double[] b)
    {
        double ErrorOfRow(int i)
        {
            int before = (i + x.Length - 1) % x.Length;
            double left = matrix.Lower[before] * x[before];
            double centre = matrix.DiagonalAt(i) * x[i];
            double right = matrix.Upper[i] * x[(i + 1) % x.Length];
            double scale = Math.Abs(left) + Math.Abs(centre) + Math.Abs(right) + Math.Abs(b[i]);
            return (b[i] - left - centre - right) / scale;
        }

        return Largest(x.Length, ErrorOfRow);
    }

    /// <summary>The largest magnitude, or infinity if any value is NaN.</summary>
    public static double Largest(int n, Func<int, double> value)
    {
        double largest = 0;
        foreach (double entry in Values(n, value))
        {
            largest = double.IsNaN(entry) ? double.PositiveInfinity : Math.Max(largest, Math.Abs(entry));
        }

        return largest;
    }
}
