using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// A tensor product of rules, the first axis varying fastest. A sample is the mean by one product of rules.
/// </summary>
internal sealed class GridSites(int dimensions, AxisRule[][] rules) : FunctionSites(dimensions)
{
    // A point beside a node is the node itself to this many digits of the axis's size, and a message shows no more.
    private const int ShownDigits = 11;

    // Math.Round takes fewer decimals than this.
    private const int DecimalsLimit = 16;

    public override int Count { get; } = rules[0].Length * rules[1].Length * rules[2].Length;

    /// <summary>The volume or area that each sample stands for.</summary>
    public double[] Weights => field ??= MeasureWeights();

    public override void Sample(Func<Point, double, double> data, double t, Span<double> result)
    {
        int index = 0;
        foreach (AxisRule z in rules[2])
        {
            foreach (AxisRule y in rules[1])
            {
                foreach (ref readonly AxisRule x in rules[0].AsSpan())
                {
                    result[index++] = AxisRule.Mean(data, x, y, z, t);
                }
            }
        }
    }

    public override Point PointOf(int index)
    {
        (int row, int i) = Math.DivRem(index, rules[0].Length);
        (int k, int j) = Math.DivRem(row, rules[1].Length);
        return new Point(Rounded(rules[0], i), Rounded(rules[1], j), Rounded(rules[2], k));
    }

    private static double Rounded(AxisRule[] axis, int place)
    {
        double decimals = ShownDigits - Math.Log10(axis.Max(rule => Math.Abs(rule.First)));
        double position = axis[place].First;
        return decimals is >= 0 and < DecimalsLimit ? Math.Round(position, (int)decimals) : position;
    }

    private double[] MeasureWeights()
    {
        double[] weights = GC.AllocateUninitializedArray<double>(Count);
        double[] line = Array.ConvertAll(rules[0], rule => rule.Weight);
        for (int row = 0; row < Count / line.Length; row++)
        {
            (int k, int j) = Math.DivRem(row, rules[1].Length);
            double section = rules[1][j].Weight * rules[2][k].Weight;
            TensorPrimitives.Multiply(line, section, weights.AsSpan(row * line.Length, line.Length));
        }

        return weights;
    }
}
