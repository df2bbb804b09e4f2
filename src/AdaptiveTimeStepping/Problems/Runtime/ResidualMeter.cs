namespace AdaptiveTimeStepping;

/// <summary>Measures the residuals of linear solves for the log, at the cost of two products each.</summary>
internal sealed class ResidualMeter(int size, InnerProduct innerProduct, WorkCounters work)
{
    private readonly double[] _residual = new double[size];
    private readonly double[] _product = new double[size];

    /// <summary>Records ‖b − shift · M x − A y‖ / ‖b‖.</summary>
    public void Measure(
        double shift,
        LinearOperator mass,
        ReadOnlySpan<double> x,
        LinearOperator stiffness,
        ReadOnlySpan<double> y,
        ReadOnlySpan<double> b
    )
    {
        mass.Apply(x, _product);
        VectorMath.Combine(1, b, -shift, _product, _residual);
        stiffness.Apply(y, _product);
        VectorMath.AddScaled(-1, _product, _residual);
        double square = innerProduct.EuclideanDot(b, b);
        work.LinearResidual = square == 0 ? 0 : Math.Sqrt(innerProduct.EuclideanDot(_residual, _residual) / square);
    }
}
