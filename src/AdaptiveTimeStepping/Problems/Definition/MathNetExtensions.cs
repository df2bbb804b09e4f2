using MathNet.Numerics.LinearAlgebra;

namespace AdaptiveTimeStepping;

/// <summary>
/// Turns MathNet matrices and vectors into the parts of a <see cref="LinearProblem"/>. They are copied.
/// </summary>
public static class MathNetExtensions
{
    /// <summary>
    /// A square matrix as a diagonal, tridiagonal or sparse operator: the first of these that holds its nonzero
    /// entries.
    /// </summary>
    public static LinearOperator ToOperator(this Matrix<double> matrix) =>
        MatrixEntries.ToOperator(matrix, 1, nameof(matrix));

    /// <summary>A vector as a right-hand side: constant, or times <paramref name="weight"/>(t).</summary>
    public static RightHandSide ToSource(this Vector<double> vector, Func<double, double>? weight = null)
    {
        double[] entries = Require.NotNull(vector).ToArray();
        return weight is null ? RightHandSide.Constant(entries) : RightHandSide.Scaled(weight, entries);
    }
}
