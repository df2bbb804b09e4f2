namespace AdaptiveTimeStepping;

/// <summary>
/// Chooses the planes that each level keeps. A point smoother leaves the error smooth only along the strongest links,
/// so the most closely spaced planes go first, which evens out graded and anisotropic grids.
/// </summary>
internal static class CoarseningPlan
{
    private const int Samples = 16;
    private const double WidthRatio = 2.1;

    public static IEnumerable<(int Axis, int[] Kept)> For(StencilOperator matrix)
    {
        double[][] widths = [.. Enumerable.Range(0, matrix.Shape.Length).Select(axis => Widths(matrix, axis))];
        while (widths.Any(line => line.Length > 1))
        {
            double[] least =
            [
                .. widths.Select(line => line.Length > 1 ? Removable(line).Min() : double.PositiveInfinity),
            ];
            int axis = Array.IndexOf(least, least.Min());
            double[] line = widths[axis],
                sorted = Removable(line);
            Array.Sort(sorted);
            least[axis] = double.PositiveInfinity;

            // A quarter of the planes always qualify, which bounds the size of all levels together.
            double limit = Math.Max(WidthRatio * least.Min(), sorted[sorted.Length / 4]);
            List<int> kept = [0];
            for (int j = 1; j < line.Length && line.Length > 2; j++)
            {
                if ((j < line.Length - 1 || matrix.Periodic[axis]) && kept[^1] == j - 1 && line[j] <= limit)
                {
                    line[j - 1] += line[j] / 2;
                    line[(j + 1) % line.Length] += line[j] / 2;
                }
                else
                {
                    kept.Add(j);
                }
            }

            widths[axis] = [.. kept.Select(j => line[j])];
            yield return (axis, [.. kept]);
        }
    }

    // The end planes carry the boundary conditions, so they stay until they are the last two.
    private static double[] Removable(double[] line) => line.Length > 2 ? line[1..^1] : [line.Sum()];

    /// <summary>The spacing of the planes as the matrix sees it, h/√k, up to a factor that all axes share.</summary>
    private static double[] Widths(StencilOperator matrix, int axis)
    {
        int[] shape = matrix.Shape;
        int points = shape[axis],
            stride = Stride(shape, axis),
            lines = matrix.Size / points;
        int other = Enumerable.Range(0, shape.Length).FirstOrDefault(b => b != axis && shape[b] > 1, axis);
        double[] logs = new double[points];
        double level = 0;
        for (int sample = 0; sample < Samples; sample++)
        {
            // The golden ratio spreads the sampled lines over both other axes.
            int line = (int)((sample + 0.5) * 0.6180339887498949 % 1 * lines),
                first = (line % stride) + (line / stride * stride * points);
            for (int j = 0; j < points; j++)
            {
                // Against another axis, the conductivity and the volume of the point cancel.
                double ratio =
                    LogStrength(matrix, axis, first + (j * stride)) - LogStrength(matrix, other, first + (j * stride));
                logs[j] += double.IsFinite(ratio) ? ratio / Samples : 0;
            }
        }

        for (int sample = 0; sample < Samples * Samples; sample++)
        {
            int point = (int)((sample + 0.5) * 0.6180339887498949 % 1 * matrix.Size);
            level += Math.Max(LogStrength(matrix, axis, point), -700) / (Samples * Samples);
        }

        double offset = level - logs.Average();
        return Array.ConvertAll(logs, log =>
            double.IsFinite(log + offset) ? Math.Exp(Math.Clamp(-(log + offset) / 2, -600, 600)) : 1
        );
    }

    private static int Stride(int[] shape, int axis) => axis == 0 ? 1 : shape[axis - 1] * Stride(shape, axis - 1);

    private static double LogStrength(StencilOperator matrix, int axis, int point)
    {
        int stride = Stride(matrix.Shape, axis),
            index = point / stride % matrix.Shape[axis];
        int after = index == matrix.Shape[axis] - 1 && index > 0 ? point - stride : point,
            before = index > 0 ? point - stride : point;
        return Math.Log(
            Math.Abs(matrix.Lower[axis][after])
                + Math.Abs(matrix.Upper[axis][after])
                + Math.Abs(matrix.Lower[axis][before])
                + Math.Abs(matrix.Upper[axis][before])
        );
    }
}
