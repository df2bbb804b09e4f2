using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>A tensor product of rules, the first axis varying fastest. A sample is the mean by one product of rules.</summary>
internal sealed class GridSites(int dimensions, AxisRule[][] rules) : ISampler
{
    public int Count { get; } = rules[0].Length * rules[1].Length * rules[2].Length;

    public int Dimensions => dimensions;

    /// <summary>The volume or area that each sample stands for.</summary>
    public double[] Weights => field ??= MeasureWeights();

    public string Place(int index)
    {
        return new Point(
            Near(0, index),
            Near(1, index / rules[0].Length),
            Near(2, index / rules[0].Length / rules[1].Length)
        ).Describe(dimensions);

        // The points beside a node differ from it only in the last digits of the axis's size.
        double Near(int axis, int place)
        {
            double digits = 11 - Math.Log10(rules[axis].Max(rule => Math.Abs(rule.First))),
                position = rules[axis][place % rules[axis].Length].First;
            return digits is >= 0 and < 16 ? Math.Round(position, (int)digits) : position;
        }
    }

    public void SampleTerm(CoefficientTerm term, Span<double> result) =>
        Sample((point, _) => term.SpaceAt(point), 0, result);

    public void SampleRemainder(Coefficient coefficient, double t, Span<double> result) =>
        Sample(coefficient.PointRemainder!, t, result);

    public void Sample(Func<Point, double, double> data, double t, Span<double> result)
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

    private double[] MeasureWeights()
    {
        double[] weights = GC.AllocateUninitializedArray<double>(Count),
            line = Array.ConvertAll(rules[0], rule => rule.Weight);
        for (int row = 0; row < Count / line.Length; row++)
        {
            TensorPrimitives.Multiply(
                line,
                rules[1][row % rules[1].Length].Weight * rules[2][row / rules[1].Length].Weight,
                weights.AsSpan(row * line.Length, line.Length)
            );
        }

        return weights;
    }
}
