namespace AdaptiveTimeStepping;

/// <summary>Linear finite elements: row i is the equation tested with the hat function of node i.</summary>
/// <remarks>
/// A Dirichlet value g enters its neighbour's row through the consistent matrices, as m g′ and m g. Unless that term vanishes, m is moved to the
/// diagonal. This needs no g′, which a jump does not have, and changes the solution by O(h³): the row is off by O(h²), at a distance h from a fixed value.
/// </remarks>
internal sealed class FiniteElements1D(Unknowns1D unknowns) : Assembler1D(unknowns)
{
    private readonly Unknowns1D _unknowns = unknowns;
    private readonly GaussPoints _points = new(unknowns.Mesh);

    protected override ISites Sites => _points;

    /// <summary>The matrix of ∫ φᵢ φⱼ xᵐ dx over the unknowns.</summary>
    public LinearOperator Gram() => Fill([], _ => false, CreateMatrix(isLumped: false));

    protected override void AddProduct(Coefficient coefficient, DataRule rule, OperatorBuilder target, bool isMass)
    {
        var sampled = new SampledCoefficient(coefficient, _points, rule);
        bool isLumped = _unknowns.Equation.Discretization == Discretization.LumpedFiniteElements;
        Predicate<Boundary> couples = isMass
            ? end => end.Value.Dependence != TimeDependence.Constant
            : end => !end.Value.IsZero;
        if (coefficient.Remainder is null)
        {
            using var shape = new Borrowed(_points.Count);
            for (int j = 0; j < sampled.Terms.Length; j++)
            {
                sampled.CopyShape(j, shape.Span);
                target.Add(sampled.Terms[j].Time, sampled.Weight(j), Fill(shape.Span, couples, CreateMatrix(isLumped)));
            }

            return;
        }

        target.Add(TimeOperator.General(_unknowns.Count, () =>
            {
                LinearOperator matrix = CreateMatrix(isLumped);
                double[] samples = new double[_points.Count];
                return t =>
                {
                    sampled.Evaluate(t, samples);
                    return Fill(samples, couples, matrix);
                };
            }));
    }

    protected override void AddLoad(SampledCoefficient source, int term, Span<double> result)
    {
        using var samples = new Borrowed(_points.Count);
        source.CopyShape(term, samples.Span);
        AddMoments(samples.Span, result, []);
    }

    protected override void Integrate(SampledCoefficient coefficient, double t, Span<double> result)
    {
        using var samples = new Borrowed(_points.Count);
        coefficient.Evaluate(t, samples.Span);
        AddMoments(samples.Span, result, []);
    }

    private LinearOperator CreateMatrix(bool isLumped) =>
        isLumped
            ? new DiagonalOperator(_unknowns.Count)
            : new TridiagonalOperator(_unknowns.Count, symmetric: true, _unknowns.IsPeriodic);

    // The hat functions add up to 1, so the column sums are the loads, less the entries of eliminated nodes.
    private LinearOperator Fill(ReadOnlySpan<double> samples, Predicate<Boundary> couples, LinearOperator matrix)
    {
        var band = matrix as TridiagonalOperator;
        double[] sums = band?.ColumnSums ?? ((DiagonalOperator)matrix).Entries;
        Array.Clear(sums);
        AddMoments(samples, sums, band?.Lower);
        foreach (Side side in (ReadOnlySpan<Side>)[Side.Left, Side.Right])
        {
            (Boundary condition, _, int row) = _unknowns.End(side);
            if (band is not null && condition.Kind == BoundaryKind.Dirichlet && !couples(condition))
            {
                sums[row] -= _points.Moments(side == Side.Left ? 0 : _unknowns.Mesh.Cells - 1, samples).Product;
            }
        }

        return matrix;
    }

    private void AddMoments(ReadOnlySpan<double> samples, Span<double> loads, Span<double> links)
    {
        for (int cell = 0; cell < _unknowns.Mesh.Cells; cell++)
        {
            (double left, double right, double product) = _points.Moments(cell, samples);
            int i = _unknowns.At(cell),
                j = _unknowns.At(cell + 1);
            if (i >= 0)
            {
                loads[i] += left;
            }

            if (j >= 0)
            {
                loads[j] += right;
            }

            if (i >= 0 && j >= 0 && !links.IsEmpty)
            {
                links[i] = product;
            }
        }
    }
}
