using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// Restarted GMRES for an operator that is already preconditioned, so that residuals are in the units of the solution.
/// </summary>
internal sealed class Gmres(int size, int restart, InnerProduct innerProduct)
{
    private readonly double[][] _basis = VectorMath.Allocate(restart + 1, size);

    // The columns of the Hessenberg matrix, which Givens rotations with these cosines and sines have made triangular.
    private readonly double[][] _columns = VectorMath.Allocate(restart, restart + 1);
    private readonly double[] _cosines = new double[restart];
    private readonly double[] _sines = new double[restart];

    // The residual at the last restart, in the rotated basis.
    private readonly double[] _projection = new double[restart + 1];

    /// <summary>
    /// Solves from a zero guess until the residual has fallen by <paramref name="reduction"/>. The right-hand side is
    /// overwritten.
    /// </summary>
    public LinearSolveResult Solve(
        LinearOperator matrix,
        Span<double> residual,
        double reduction,
        int maxIterations,
        Span<double> solution
    )
    {
        solution.Clear();
        double scale = innerProduct.Largest(VectorMath.MaxMagnitude(residual));
        if (scale == 0 || !double.IsFinite(scale))
        {
            residual.CopyTo(solution);
            return LinearSolveResult.Direct;
        }

        // Squares of the unscaled entries could leave the range of a double.
        TensorPrimitives.Divide(residual, scale, residual);
        double norm = Length(residual);
        double target = reduction * norm;
        int iterations = 0;
        while (norm > target && iterations < maxIterations)
        {
            TensorPrimitives.Divide(residual, norm, _basis[0]);
            _projection[0] = norm;
            int count = 0;
            while (count < restart && norm > target)
            {
                double subdiagonal = ExtendBasis(matrix, count);
                norm = RotateColumn(count, subdiagonal);
                count++;
            }

            iterations += count;
            AddCorrection(count, scale, solution);
            FormResidual(count, residual);
        }

        return new LinearSolveResult(norm <= target, iterations);
    }

    private double Length(ReadOnlySpan<double> x) => Math.Sqrt(innerProduct.EuclideanDot(x, x));

    /// <summary>Adds basis vector k + 1 by modified Gram–Schmidt, and returns its length before scaling.</summary>
    private double ExtendBasis(LinearOperator matrix, int k)
    {
        double[] next = _basis[k + 1];
        double[] column = _columns[k];
        matrix.Apply(_basis[k], next);
        for (int j = 0; j <= k; j++)
        {
            column[j] = innerProduct.EuclideanDot(_basis[j], next);
            VectorMath.AddScaled(-column[j], _basis[j], next);
        }

        double length = Length(next);
        TensorPrimitives.Multiply(next, length > 0 ? 1 / length : 0, next);
        return length;
    }

    /// <summary>Rotates column k into the triangle, and returns the norm of the least residual.</summary>
    private double RotateColumn(int k, double subdiagonal)
    {
        double[] column = _columns[k];
        for (int j = 0; j < k; j++)
        {
            double above = column[j];
            double below = column[j + 1];
            column[j] = (_cosines[j] * above) + (_sines[j] * below);
            column[j + 1] = (_cosines[j] * below) - (_sines[j] * above);
        }

        double radius = double.Hypot(column[k], subdiagonal);
        _cosines[k] = column[k] / radius;
        _sines[k] = subdiagonal / radius;
        column[k] = radius;
        _projection[k + 1] = -_sines[k] * _projection[k];
        _projection[k] *= _cosines[k];
        return Math.Abs(_projection[k + 1]);
    }

    /// <summary>Finds the weights of the basis by back substitution, and adds the combination.</summary>
    private void AddCorrection(int count, double scale, Span<double> solution)
    {
        for (int k = count - 1; k >= 0; k--)
        {
            double weight = _projection[k] / _columns[k][k];
            VectorMath.AddScaled(-weight, _columns[k].AsSpan(0, k), _projection.AsSpan(0, k));
            VectorMath.AddScaled(scale * weight, _basis[k], solution);
        }
    }

    /// <summary>Undoing the rotations gives the new residual without another product.</summary>
    private void FormResidual(int count, Span<double> residual)
    {
        for (int k = count - 1; k >= 0; k--)
        {
            _projection[k] = -_sines[k] * _projection[k + 1];
            _projection[k + 1] *= _cosines[k];
        }

        VectorMath.Combine(_projection.AsSpan(0, count + 1), _basis, residual);
    }
}
