using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>BiCGStab, preconditioned from the left so that its residuals are in the units of the solution.</summary>
internal sealed class StabilizedGradients(KrylovSolver system, int size)
{
    // From Sleijpen and van der Vorst, "Maintaining convergence properties of BiCGstab methods in finite precision
    // arithmetic".
    private const double LeastCosine = 0.7;

    // Below this cosine between the residual and the shadow residual the recurrence breaks down, and is restarted.
    private const double BreakdownCosine = 1e-12;

    private readonly double[] _shadow = new double[size];
    private readonly double[] _direction = new double[size];

    // The products of P⁻¹A with the direction and with the residual.
    private readonly double[] _directionImage = new double[size];
    private readonly double[] _residualImage = new double[size];

    /// <summary>Iterates from a zero solution. The residual, which is preconditioned, is overwritten.</summary>
    public LinearSolveResult Solve(double[] residual, double[] scratch, double[] solution)
    {
        double firstLength = Length(residual);
        double shadowLength = 0;
        double rho = 0;
        int count = 0;
        while (system.MayContinue(count))
        {
            count++;
            bool startsAfresh = rho == 0;
            if (startsAfresh)
            {
                residual.CopyTo(_shadow, 0);
                residual.CopyTo(_direction, 0);
                shadowLength = Length(residual);
                rho = shadowLength * shadowLength;
            }

            ApplyPreconditioned(_direction, scratch, _directionImage);
            double alpha = rho / system.Dot(_shadow, _directionImage);
            if (!double.IsFinite(alpha))
            {
                return new LinearSolveResult(false, count);
            }

            RaiseAmplification(Length(_direction) / Length(_directionImage));
            Advance(alpha, _direction, _directionImage, residual, solution);
            if (system.IsDone(residual, solution))
            {
                return new LinearSolveResult(true, count);
            }

            ApplyPreconditioned(residual, scratch, _residualImage);
            (double omega, double ratio) = StabilizingStep(residual);
            Advance(omega, residual, _residualImage, residual, solution);
            double length = Length(residual);
            RaiseAmplification(Math.Max(ratio, Length(solution) / (firstLength + length)));
            if (system.IsDone(residual, solution))
            {
                return new LinearSolveResult(true, count);
            }

            double nextRho = system.Dot(_shadow, residual);
            double beta = nextRho / rho * alpha / omega;
            Combine([1, beta, -beta * omega], [residual, _direction, _directionImage], _direction);
            rho = Math.Abs(nextRho) > BreakdownCosine * shadowLength * length ? nextRho : 0;
        }

        return new LinearSolveResult(false, count);
    }

    private static void Advance(double step, double[] direction, double[] image, double[] residual, double[] solution)
    {
        Combine(step, direction, 1, solution, solution);
        Combine(-step, image, 1, residual, residual);
    }

    /// <summary>
    /// The step ω along the residual that minimises it, but kept away from zero; and the ratio ‖r‖ / ‖P⁻¹A r‖.
    /// </summary>
    private (double Omega, double Ratio) StabilizingStep(double[] residual)
    {
        double length = Length(residual);
        double ratio = length / Length(_residualImage);
        double cosine = system.Dot(residual, _residualImage) / length * ratio / length;
        double omega = Math.CopySign(Math.Max(Math.Abs(cosine), LeastCosine), cosine) * ratio;
        return (omega, ratio);
    }

    private double Length(double[] x) => Math.Sqrt(system.Dot(x, x));

    // Each ratio ‖x‖ / ‖P⁻¹A x‖ bounds the norm of the inverse from below.
    private void RaiseAmplification(double ratio)
    {
        if (double.IsFinite(ratio))
        {
            system.Amplification = Math.Max(system.Amplification, ratio);
        }
    }

    private void ApplyPreconditioned(double[] x, double[] scratch, double[] result)
    {
        system.Apply(x, scratch);
        system.Precondition(scratch, result);
    }
}
