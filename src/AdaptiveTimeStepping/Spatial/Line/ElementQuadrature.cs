namespace AdaptiveTimeStepping;

/// <summary>Linear finite elements: row i is the equation tested with the hat function of node i.</summary>
/// <remarks>
/// A held value g enters its neighbour's row through the consistent matrices, as m g′ and m g. Unless that term
/// vanishes, m is moved to the diagonal. This needs no g′, which a jump does not have, and changes the solution by
/// O(h³): the row is off by O(h²), at a distance h from a fixed value.
/// </remarks>
internal sealed class ElementQuadrature(Unknowns1D unknowns, bool isLumped) : IQuadrature
{
    private readonly Mesh1D _mesh = unknowns.Mesh;
    private readonly AxisUnknowns _axis = unknowns.Axis;
    private readonly GaussPoints _points = new(unknowns.Mesh);

    public ISites Sites => _points;

    public MatrixShape Shape => isLumped ? MatrixShape.Diagonal : MatrixShape.Symmetric;

    /// <summary>The matrix of ∫ φᵢ φⱼ xᵐ dx over the unknowns.</summary>
    public static LinearOperator Gram(Unknowns1D unknowns)
    {
        (LinearOperator matrix, MatrixArrays arrays) = new LineDomain(unknowns).CreateMatrix(isSymmetric: true);
        var elements = new ElementQuadrature(unknowns, isLumped: false);
        var one = new Samples(1);
        elements.AddMoments(one, arrays.Sums, arrays);
        foreach (BoundaryPart end in unknowns.Form.Boundaries.Where(part => part.IsHeld))
        {
            elements.DropHeldEntry(end.Side, one, arrays);
        }

        return matrix;
    }

    public void AddLoad(Samples samples, Span<double> result) => AddMoments(samples, result, null);

    public void AddProduct(Samples samples, IntegralKind kind, MatrixArrays matrix)
    {
        // The hat functions add up to 1, so the column sums are the loads.
        AddMoments(samples, matrix.Sums, isLumped ? null : matrix);
        if (isLumped)
        {
            return;
        }

        foreach (BoundaryPart end in unknowns.Form.Boundaries)
        {
            if (end.HeldValue is { } held && Vanishes(held, kind))
            {
                DropHeldEntry(end.Side, samples, matrix);
            }
        }
    }

    private static bool Vanishes(NamedCoefficient held, IntegralKind kind) =>
        kind == IntegralKind.Storage ? held.IsConstant : held.IsZero;

    private void DropHeldEntry(Side side, Samples samples, MatrixArrays matrix) =>
        matrix.Sums[_axis.NearestTo(side)] -= _points.Moments(_mesh.EndCell(side), samples).Product;

    private void AddMoments(Samples samples, Span<double> loads, MatrixArrays? matrix)
    {
        Span<double> lower = matrix?.Lower[0];
        Span<double> ownUpper = matrix is { IsSymmetric: false } ? matrix.Upper[0] : null;
        for (int cell = 0; cell < _mesh.Cells; cell++)
        {
            (double left, double right, double product) = _points.Moments(cell, samples);
            int i = _axis.At(cell);
            int j = _axis.At(cell + 1);
            if (i >= 0)
            {
                loads[i] += left;
            }

            if (j >= 0)
            {
                loads[j] += right;
            }

            bool isLink = i >= 0 && j >= 0;
            if (isLink && !lower.IsEmpty)
            {
                lower[i] += product;
            }

            if (isLink && !ownUpper.IsEmpty)
            {
                ownUpper[i] += product;
            }
        }
    }
}
