using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>Restarted GMRES for an operator that is already preconditioned, so that residuals are in the units of the solution.</summary>
internal sealed class Gmres(int size, int restart, InnerProduct innerProduct)
{
    private readonly double[][] _basis = VectorMath.Allocate(restart + 1, size);
    private readonly double[][] _columns = VectorMath.Allocate(restart, restart + 1);
    private readonly double[] _cosines = new double[restart];
    private readonly double[] _sines = new double[restart];
    private readonly double[] _projection = new double[restart + 1];

    /// <summary>Solves from a zero guess until the residual has fallen by <paramref name="reduction"/>. The right-hand side is overwritten.</summary>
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
        double norm = Length(residual),
            target = reduction * norm;
        int iterations = 0;
        while (norm > target && iterations < maxIterations)
        {
            TensorPrimitives.Divide(residual, norm, _basis[0]);
            _projection[0] = norm;
            int count = 0;
            for (; count < restart && norm > target; count++)
            {
                norm = Extend(matrix, count);
            }

            iterations += count;
            Correct(count, scale, residual, solution);
        }

        return new LinearSolveResult(norm <= target, iterations);
    }

    private double Length(ReadOnlySpan<double> x) => Math.Sqrt(innerProduct.EuclideanDot(x, x));

    /// <summary>Adds basis vector k + 1, and returns the norm of the least residual.</summary>
    private double Extend(LinearOperator matrix, int k)
    {
        double[] next = _basis[k + 1],
            column = _columns[k];
        matrix.Apply(_basis[k], next);
        for (int j = 0; j <= k; j++)
        {
            column[j] = innerProduct.EuclideanDot(_basis[j], next);
            VectorMath.AddScaled(-column[j], _basis[j], next);
        }

        double length = Length(next);
        TensorPrimitives.Multiply(next, length > 0 ? 1 / length : 0, next);
        for (int j = 0; j < k; j++)
        {
            (column[j], column[j + 1]) = (
                (_cosines[j] * column[j]) + (_sines[j] * column[j + 1]),
                (_cosines[j] * column[j + 1]) - (_sines[j] * column[j])
            );
        }

        double radius = double.Hypot(column[k], length);
        (_cosines[k], _sines[k], column[k]) = (column[k] / radius, length / radius, radius);
        (_projection[k], _projection[k + 1]) = (_cosines[k] * _projection[k], -_sines[k] * _projection[k]);
        return Math.Abs(_projection[k + 1]);
    }

    private void Correct(int count, double scale, Span<double> residual, Span<double> solution)
    {
        for (int k = count - 1; k >= 0; k--)
        {
            double weight = _projection[k] / _columns[k][k];
            VectorMath.AddScaled(-weight, _columns[k].AsSpan(0, k), _projection.AsSpan(0, k));
            VectorMath.AddScaled(scale * weight, _basis[k], solution);
        }

        // Undoing the rotations gives the new residual without another product.
        for (int k = count - 1; k >= 0; k--)
        {
            (_projection[k], _projection[k + 1]) = (-_sines[k] * _projection[k + 1], _cosines[k] * _projection[k + 1]);
        }

        VectorMath.Combine(_projection.AsSpan(0, count + 1), _basis, residual);
    }
}
