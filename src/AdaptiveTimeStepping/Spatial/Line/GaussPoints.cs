namespace AdaptiveTimeStepping;

/// <summary>Gauss's three points in each cell, which integrate x² times two linear functions exactly.</summary>
internal sealed class GaussPoints(Mesh1D mesh) : LineSites
{
    public const int PerCell = 3;

    /// <summary>The points as shares of a cell: ½ and ½ ± √0.15.</summary>
    public static ReadOnlySpan<double> Shares => [0.1127016653792583, 0.5, 0.8872983346207417];

    public static ReadOnlySpan<double> Weights => [5.0 / 18, 8.0 / 18, 5.0 / 18];

    public override int Count => PerCell * mesh.Cells;

    /// <summary>∫ s φ xᵐ dx over a cell, for φ its left hat function, its right one and their product.</summary>
    public (double Left, double Right, double Product) Moments(int cell, Samples samples)
    {
        double start = mesh.Nodes[cell];
        double width = mesh.Width(cell);
        double left = 0;
        double right = 0;
        double product = 0;
        for (int q = 0; q < PerCell; q++)
        {
            double share = Shares[q];
            double part = Weights[q] * width * mesh.Area(start + (share * width)) * samples[(PerCell * cell) + q];
            left += part * (1 - share);
            right += part * share;
            product += part * share * (1 - share);
        }

        return (left, right, product);
    }

    /// <summary>∫ weight · u xᵐ dx for the function u that is linear between nodal values. No weight means 1.</summary>
    public double Integrate(Coefficient? weight, double t, double[] values)
    {
        using var scratch = new Borrowed(weight is null ? 0 : Count);
        var samples = new Samples(1);
        if (weight is not null)
        {
            SampleWhole(weight, t, scratch.Span);
            samples = new Samples(scratch.Span);
        }

        double sum = 0;
        for (int cell = 0; cell < mesh.Cells; cell++)
        {
            (double left, double right, _) = Moments(cell, samples);
            sum += (left * values[cell]) + (right * values[cell + 1]);
        }

        return sum;
    }

    protected override double Position(int index) => Position(index / PerCell, index % PerCell);

    protected override void Sample(Func<double, double, double> data, double t, Span<double> result)
    {
        for (int cell = 0; cell < mesh.Cells; cell++)
        {
            for (int q = 0; q < PerCell; q++)
            {
                result[(PerCell * cell) + q] = data(Position(cell, q), t);
            }
        }
    }

    private double Position(int cell, int point) => mesh.Nodes[cell] + (Shares[point] * mesh.Width(cell));
}
