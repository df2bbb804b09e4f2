using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// A rule by which each sample, times its weight, enters one row: for control volumes, faces and points.
/// </summary>
/// <param name="sites">Where data are sampled.</param>
/// <param name="weights">The volume or area that each sample stands for.</param>
/// <param name="rows">The unknown of each sample, or −1 for none; null if it is the sample's own index.</param>
internal sealed class LumpedQuadrature(ISites sites, ReadOnlyMemory<double> weights, int[]? rows = null) : IQuadrature
{
    public ISites Sites => sites;

    public MatrixShape Shape => MatrixShape.Diagonal;

    public ReadOnlySpan<double> Weights => weights.Span;

    public int[]? Rows => rows;

    /// <summary>An end of a line.</summary>
    public static LumpedQuadrature AtEnd(double x, double area, int row) =>
        new(new PointSites(new Point(x), dimensions: 1, count: 1), new[] { area }, [row]);

    /// <summary>
    /// A point or a line in any domain, which the unknowns around it share as their basis functions say.
    /// </summary>
    public static LumpedQuadrature Concentrated(IDiscreteDomain domain, Region region, string name)
    {
        PointShare[] all = new ConcentratedRule(point => domain.BasisAt(point, Side.Right, name)).SharesOf(region);
        PointShare[] free = Array.FindAll(all, share => domain.UnknownAt(share.Node) >= 0);
        ISites sites = region.Point is { } only
            ? new PointSites(only, domain.Dimensions, free.Length)
            : new PointList(domain.Dimensions, Array.ConvertAll(free, share => share.Point));
        return new LumpedQuadrature(
            sites,
            Array.ConvertAll(free, share => share.Weight),
            Array.ConvertAll(free, share => domain.UnknownAt(share.Node))
        );
    }

    public void AddLoad(Samples samples, Span<double> result)
    {
        ReadOnlySpan<double> sizes = weights.Span;
        if (rows is not null)
        {
            for (int i = 0; i < rows.Length; i++)
            {
                if (rows[i] >= 0)
                {
                    result[rows[i]] += samples[i] * sizes[i];
                }
            }
        }
        else if (samples.IsUniform)
        {
            VectorMath.AddScaled(samples.Uniform, sizes, result);
        }
        else
        {
            TensorPrimitives.MultiplyAdd(samples.Values, sizes, result, result);
        }
    }

    public void AddProduct(Samples samples, IntegralKind kind, MatrixArrays matrix) => AddLoad(samples, matrix.Sums);

    /// <summary>∫ weight · u, from the value of u at each site, which is overwritten. No weight means 1.</summary>
    public double Integrate(Coefficient? weight, double t, double[] values)
    {
        if (weight is not null)
        {
            using var means = new Borrowed(values.Length);
            sites.SampleWhole(weight, t, means.Span);
            TensorPrimitives.Multiply(values, means.Span, values);
        }

        return VectorMath.LocalDot(Weights, values);
    }
}
