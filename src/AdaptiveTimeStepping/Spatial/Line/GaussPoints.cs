namespace AdaptiveTimeStepping;

/// <summary>Gauss's three points in each cell, which integrate x² times two linear functions exactly.</summary>
internal sealed class GaussPoints(Mesh1D mesh) : ISites
{
    public const int PerCell = 3;

    /// <summary>The points as shares of a cell.</summary>
    public static ReadOnlySpan<double> Shares => [0.1127016653792583, 0.5, 0.8872983346207417];

    public static ReadOnlySpan<double> Weights => [5.0 / 18, 8.0 / 18, 5.0 / 18];

    public int Count => PerCell * mesh.Cells;

    public double Position(int index) => Position(index / PerCell, index % PerCell);

    public void Sample(Func<double, double, double> data, double t, Span<double> result)
    {
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = data(Position(i), t);
        }
    }

    /// <summary>∫ s φ xᵐ dx over a cell, for φ its left hat function, its right one and their product. No samples of s mean 1.</summary>
    public (double Left, double Right, double Product) Moments(int cell, ReadOnlySpan<double> samples)
    {
        double left = 0,
            right = 0,
            product = 0,
            width = mesh.Width(cell);
        for (int q = 0; q < PerCell; q++)
        {
            double share = Shares[q],
                part =
                    Weights[q]
                    * width
                    * mesh.Area(Position(cell, q))
                    * (samples.IsEmpty ? 1 : samples[(PerCell * cell) + q]);
            (left, right, product) = (
                left + (part * (1 - share)),
                right + (part * share),
                product + (part * share * (1 - share))
            );
        }

        return (left, right, product);
    }

    /// <summary>∫ s u xᵐ dx for the function u that is linear between nodal values.</summary>
    public double Integral(Coefficient weight, double t, double[] values)
    {
        using var samples = new Borrowed(Count);
        Sample(weight.ValueAt, t, samples.Span);
        double sum = 0;
        for (int cell = 0; cell < mesh.Cells; cell++)
        {
            (double left, double right, _) = Moments(cell, samples.Span);
            sum += (left * values[cell]) + (right * values[cell + 1]);
        }

        return sum;
    }

    private double Position(int cell, int point) => mesh.Nodes[cell] + (Shares[point] * mesh.Width(cell));
}
