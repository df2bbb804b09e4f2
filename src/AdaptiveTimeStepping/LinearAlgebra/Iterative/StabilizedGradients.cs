using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>BiCGStab, preconditioned from the left so that its residuals are in the units of the solution.</summary>
internal sealed class StabilizedGradients(KrylovSolver system, int size)
{
    // Sleijpen and van der Vorst, "Maintaining convergence properties of BiCGstab methods in finite precision arithmetic".
    private const double LeastCosine = 0.7;
    private const double Breakdown = 1e-12;

    private readonly double[] _shadow = new double[size];
    private readonly double[] _direction = new double[size];
    private readonly double[] _image = new double[size];
    private readonly double[] _residualImage = new double[size];

    public LinearSolveResult Solve(double[] residual, double[] scratch, double[] solution)
    {
        double rho = 0,
            first = Length(residual),
            shadowLength = 0;
        for (int count = 1; count <= system.MaxIterations; count++)
        {
            if (rho == 0)
            {
                residual.CopyTo(_shadow, 0);
                residual.CopyTo(_direction, 0);
                shadowLength = Length(residual);
                rho = shadowLength * shadowLength;
            }

            Map(_direction, scratch, _image);
            double alpha = rho / system.Dot(_shadow, _image);
            if (!double.IsFinite(alpha))
            {
                return new LinearSolveResult(false, count);
            }

            Observe(Length(_direction) / Length(_image));
            Combine(alpha, _direction, 1, solution, solution);
            Combine(-alpha, _image, 1, residual, residual);
            if (system.IsDone(residual, solution))
            {
                return new LinearSolveResult(true, count);
            }

            Map(residual, scratch, _residualImage);
            double length = Length(residual),
                ratio = length / Length(_residualImage),
                cosine = system.Dot(residual, _residualImage) / length * ratio / length;
            double omega = Math.CopySign(Math.Max(Math.Abs(cosine), LeastCosine), cosine) * ratio;
            Combine(omega, residual, 1, solution, solution);
            Combine(-omega, _residualImage, 1, residual, residual);
            length = Length(residual);
            Observe(Math.Max(ratio, Length(solution) / (first + length)));
            if (system.IsDone(residual, solution))
            {
                return new LinearSolveResult(true, count);
            }

            double next = system.Dot(_shadow, residual),
                beta = next / rho * alpha / omega;
            Combine([1, beta, -beta * omega], [residual, _direction, _image], _direction);
            rho = Math.Abs(next) > Breakdown * shadowLength * length ? next : 0;
        }

        return new LinearSolveResult(false, system.MaxIterations);
    }

    private double Length(double[] x) => Math.Sqrt(system.Dot(x, x));

    // Each ratio ‖x‖ / ‖P⁻¹A x‖ bounds the norm of the inverse from below.
    private void Observe(double ratio) =>
        system.Amplification = double.IsFinite(ratio) ? Math.Max(system.Amplification, ratio) : system.Amplification;

    private void Map(double[] x, double[] scratch, double[] result)
    {
        system.Apply(x, scratch);
        system.Precondition(scratch, result);
    }
}
