using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// A tridiagonal matrix that keeps row sums in place of its diagonal. Where cells differ in width by ten orders of
/// magnitude, a diagonal would round away the mass next to the stiffness.
/// </summary>
internal sealed class RowSumMatrix(int size)
{
    /// <summary>Entry (i, i − 1).</summary>
    public double[] Lower { get; } = new double[size];

    /// <summary>Entry (i, i + 1).</summary>
    public double[] Upper { get; } = new double[size];

    public double[] Sums { get; } = new double[size];

    /// <summary>Adds the matrix of a cell, given by its two entries off the diagonal and its two row sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddCell(MatrixArrays matrix, int cell, double upper, double lower, double first, double second)
    {
        matrix.Upper[0][cell] += upper;
        matrix.Lower[0][cell + 1] += lower;
        matrix.Sums[cell] += first;
        matrix.Sums[cell + 1] += second;
    }

    /// <summary>Its own arrays, for the assembler to fill.</summary>
    public MatrixArrays ToArrays() => new(Sums, [Lower], [Upper]);

    public void SetDiagonalRow(int row, double diagonal)
    {
        Lower[row] = 0;
        Upper[row] = 0;
        Sums[row] = diagonal;
    }

    public double[] Times(double[] values, double factor = 1)
    {
        double[] product = new double[size];
        double[] lower = Lower;
        double[] upper = Upper;
        double[] sums = Sums;
        double before = 0;
        for (int i = 0; i < product.Length; i++)
        {
            double after = i + 1 < product.Length ? values[i + 1] - values[i] : 0;
            product[i] = factor * ((sums[i] * values[i]) + ((upper[i] * after) - (lower[i] * before)));
            before = after;
        }

        return product;
    }

    /// <summary>This matrix plus a multiple of another.</summary>
    public RowSumMatrix Plus(double factor, RowSumMatrix other)
    {
        var sum = new RowSumMatrix(size);
        VectorMath.Combine(1, Lower, factor, other.Lower, sum.Lower);
        VectorMath.Combine(1, Upper, factor, other.Upper, sum.Upper);
        VectorMath.Combine(1, Sums, factor, other.Sums, sum.Sums);
        return sum;
    }
}
