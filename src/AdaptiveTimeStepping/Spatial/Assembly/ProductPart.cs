namespace AdaptiveTimeStepping;

/// <summary>The matrix of a storage or a reaction.</summary>
internal sealed class ProductPart(FormIntegral integral, IQuadrature quadrature)
    : SampledPart(new SampledCoefficient(integral.Data, quadrature.Sites))
{
    public override MatrixShape Shape => quadrature.Shape;

    public override void AddTo(OperatorBuilder target)
    {
        // A matrix that is assembled again anyway takes the few entries of a boundary, which spares a sum of matrices.
        if (target.HasGeneralPart && integral.Region.Part is not null)
        {
            target.AddGeneral(this);
        }
        else
        {
            base.AddTo(target);
        }
    }

    protected override void Write(Samples samples, MatrixArrays matrix) =>
        quadrature.AddProduct(samples, integral.Kind, matrix);
}
