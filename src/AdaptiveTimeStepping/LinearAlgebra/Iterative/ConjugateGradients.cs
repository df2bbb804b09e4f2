using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>The conjugate gradient iteration. The error is the preconditioned residual over the least eigenvalue, which the Lanczos matrix estimates.</summary>
internal sealed class ConjugateGradients(KrylovSolver system, int size)
{
    private const int LanczosSize = 2000;

    private readonly double[] _direction = new double[size];
    private readonly double[] _product = new double[size];
    private readonly (double Alpha, double Beta)[] _lanczos = new (double, double)[
        Math.Min(system.MaxIterations, LanczosSize)
    ];

    public LinearSolveResult Solve(double[] residual, double[] preconditioned, double[] solution)
    {
        preconditioned.CopyTo(_direction, 0);
        double rho = system.Dot(residual, preconditioned),
            beta = 0;
        for (int count = 1; count <= system.MaxIterations; count++)
        {
            system.Apply(_direction, _product);
            double alpha = rho / system.Dot(_direction, _product);
            if (!(rho > 0 && alpha > 0 && double.IsFinite(alpha)))
            {
                return new LinearSolveResult(false, count);
            }

            AddScaled(alpha, _direction, solution);
            AddScaled(-alpha, _product, residual);
            system.Precondition(residual, preconditioned);
            system.Amplification = Math.Max(system.Amplification, alpha);
            if (count <= _lanczos.Length)
            {
                _lanczos[count - 1] = (alpha, beta);
                while (double.IsFinite(system.Amplification) && HasEigenvalueBelow(1 / system.Amplification, count))
                {
                    system.Amplification *= 1.2;
                }
            }

            // With a preconditioner near the inverse, adding its last result is one more iteration for nothing.
            (double next, double overlap) = system.Dots(preconditioned, residual, _product);
            double gain = Math.Max(3 * Math.Sqrt(next / rho), 1 - (1 / system.Amplification));
            bool isNearInverse = system.HasMultigrid && gain < 0.5 && alpha > 0.7;
            if (system.IsDone(preconditioned, solution, isNearInverse ? gain : 1))
            {
                if (isNearInverse)
                {
                    AddScaled(1, preconditioned, solution);
                }

                return new LinearSolveResult(true, count);
            }

            // The flexible (Polak–Ribière) weight equals β but for rounding in the preconditioner, which it tolerates.
            double flexible = -alpha * overlap / rho;
            (beta, rho) = (next / rho, next);
            Combine(1, preconditioned, flexible, _direction, _direction);
        }

        return new LinearSolveResult(false, system.MaxIterations);
    }

    // Sturm's test on L D Lᵀ with D = 1/α and L² = β, in the differential form that does not cancel.
    private bool HasEigenvalueBelow(double bound, int count)
    {
        double carried = 0;
        for (int k = 0; k < count; k++)
        {
            double offset = (_lanczos[k].Beta * carried) - bound,
                pivot = 1 + (_lanczos[k].Alpha * offset);
            if (pivot <= 0)
            {
                return true;
            }

            carried = offset / pivot;
        }

        return false;
    }
}
