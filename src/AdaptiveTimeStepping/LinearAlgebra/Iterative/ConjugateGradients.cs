using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>
/// The conjugate gradient iteration. The error is the preconditioned residual over the least eigenvalue, which the
/// Lanczos matrix estimates.
/// </summary>
internal sealed class ConjugateGradients(KrylovSolver system, int size)
{
    // Each iteration tests the whole Lanczos matrix, so the estimate is left as it is after this many.
    private const int MostLanczosRows = 2000;

    // The least eigenvalue is bracketed to this factor. A smaller one takes more tests, a larger one more iterations.
    private const double EigenvalueStep = 1.2;

    // Multigrid counts as nearly the inverse while a cycle leaves less than this share of the error, and CG's step
    // length is near 1. The next reduction is taken to be the last one times a margin. Looser values save an iteration
    // more often, at the risk of stopping early.
    private const double MostNearInverseGain = 0.5;
    private const double LeastNearInverseStep = 0.7;
    private const double ReductionMargin = 3;

    private readonly double[] _direction = new double[size];
    private readonly double[] _product = new double[size];
    private readonly LanczosRow[] _lanczos = new LanczosRow[Math.Min(system.MaxIterations, MostLanczosRows)];

    /// <summary>Iterates from a zero solution. The residual and its preconditioned form are overwritten.</summary>
    public LinearSolveResult Solve(double[] residual, double[] preconditioned, double[] solution)
    {
        preconditioned.CopyTo(_direction, 0);
        double rho = system.Dot(residual, preconditioned);
        double beta = 0;
        int count = 0;
        while (system.MayContinue(count))
        {
            count++;
            system.Apply(_direction, _product);
            double alpha = rho / system.Dot(_direction, _product);
            bool isDefinite = rho > 0 && alpha > 0 && double.IsFinite(alpha);
            if (!isDefinite)
            {
                return new LinearSolveResult(false, count);
            }

            AddScaled(alpha, _direction, solution);
            AddScaled(-alpha, _product, residual);
            system.Precondition(residual, preconditioned);
            RaiseAmplification(new LanczosRow(alpha, beta), count);

            (double nextRho, double overlap) = system.Dots(preconditioned, residual, _product);
            beta = nextRho / rho;
            if (TryFinish(alpha, Math.Sqrt(beta), preconditioned, solution))
            {
                return new LinearSolveResult(true, count);
            }

            // The flexible (Polak–Ribière) weight equals β but for rounding in the preconditioner, which it tolerates.
            // What is left after a fall to rounding level is conjugate to nothing, so the directions start afresh.
            double flexible = beta < Epsilon ? 0 : -alpha * overlap / rho;
            Combine(1, preconditioned, flexible, _direction, _direction);
            rho = nextRho;
        }

        return new LinearSolveResult(false, count);
    }

    /// <summary>Returns whether the goal is met, given the last step length and reduction of the residual.</summary>
    private bool TryFinish(double alpha, double reduction, double[] preconditioned, double[] solution)
    {
        double gain = Math.Max(ReductionMargin * reduction, 1 - (1 / system.Amplification));
        bool isNearInverse = system.HasMultigrid && gain < MostNearInverseGain && alpha > LeastNearInverseStep;
        if (!system.IsDone(preconditioned, solution, isNearInverse ? gain : 1))
        {
            return false;
        }

        // With a preconditioner near the inverse, adding its last result is one more iteration for nothing.
        if (isNearInverse)
        {
            AddScaled(1, preconditioned, solution);
        }

        return true;
    }

    /// <summary>Adds a row to the Lanczos matrix, and keeps the amplification above 1 / its least eigenvalue.</summary>
    private void RaiseAmplification(LanczosRow row, int count)
    {
        system.Amplification = Math.Max(system.Amplification, row.Alpha);
        if (count > _lanczos.Length)
        {
            return;
        }

        _lanczos[count - 1] = row;
        while (double.IsFinite(system.Amplification) && HasEigenvalueBelow(1 / system.Amplification, count))
        {
            system.Amplification *= EigenvalueStep;
        }
    }

    // Sturm's test on L D Lᵀ with D = 1/α and L² = β, in the differential form that does not cancel.
    private bool HasEigenvalueBelow(double bound, int count)
    {
        double carried = 0;
        for (int k = 0; k < count; k++)
        {
            double offset = (_lanczos[k].Beta * carried) - bound;
            double pivot = 1 + (_lanczos[k].Alpha * offset);
            if (pivot <= 0)
            {
                return true;
            }

            carried = offset / pivot;
        }

        return false;
    }

    /// <summary>The step length of an iteration, and the weight with which it took over the last direction.</summary>
    private readonly record struct LanczosRow(double Alpha, double Beta);
}
