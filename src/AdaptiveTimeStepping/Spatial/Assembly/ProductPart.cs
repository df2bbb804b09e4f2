namespace AdaptiveTimeStepping;

/// <summary>The matrix of a storage or a reaction.</summary>
internal sealed class ProductPart(FormIntegral integral, IQuadrature quadrature) : IMatrixPart
{
    private readonly SampledCoefficient _data = new(integral.Data, quadrature.Sites);

    public MatrixShape Shape => quadrature.Shape;

    public void AddTo(OperatorBuilder target)
    {
        // A matrix that is assembled again anyway takes the few entries of a boundary, which spares a sum of matrices.
        bool joinsGeneralPart = target.HasGeneralPart && integral.Region.Part is not null;
        if (!_data.IsSeparable || joinsGeneralPart)
        {
            target.AddGeneral(this);
            return;
        }

        for (int j = 0; j < _data.Terms.Length; j++)
        {
            quadrature.AddProduct(_data.InSpace(j), integral.Kind, target.MatrixFor(_data, j, Shape));
        }
    }

    public void AddAt(double t, MatrixArrays matrix)
    {
        using var scratch = new Borrowed(_data.ScratchSize);
        quadrature.AddProduct(_data.At(t, scratch.Span), integral.Kind, matrix);
    }
}
