namespace AdaptiveTimeStepping;

/// <summary>Gauss's rule on the cells of one level, with the consistent matrices of linear elements.</summary>
internal sealed class LevelQuadrature(Mesh1D mesh) : IQuadrature
{
    private readonly GaussPoints _points = new(mesh);

    public ISites Sites => _points;

    public MatrixShape Shape => MatrixShape.Symmetric;

    public void AddLoad(Samples samples, Span<double> result)
    {
        for (int cell = 0; cell < mesh.Cells; cell++)
        {
            (double left, double right, _) = _points.Moments(cell, samples);
            result[cell] += left;
            result[cell + 1] += right;
        }
    }

    // The hat functions add up to 1, so the row sums are the loads.
    public void AddProduct(Samples samples, IntegralKind kind, MatrixArrays matrix)
    {
        for (int cell = 0; cell < mesh.Cells; cell++)
        {
            (double left, double right, double product) = _points.Moments(cell, samples);
            RowSumMatrix.AddCell(matrix, cell, product, product, left, right);
        }
    }
}
