namespace AdaptiveTimeStepping;

/// <summary>
/// Estimates the spacing of a grid's planes as the matrix sees it, h/√k, up to a factor that all axes share.
/// </summary>
/// <remarks>
/// A point's strength along an axis is the sum of its links there, which goes as volume · k / h². So a width is the
/// reciprocal square root of a strength. Strengths span many decades, so samples of them are averaged as logarithms.
/// </remarks>
internal static class PlaneWidths
{
    // More samples follow uneven coefficients better, and take longer to set up.
    private const int LineSamples = 16;
    private const int PointSamples = LineSamples * LineSamples;

    // Multiples of this, modulo 1, spread the samples evenly over all the axes.
    private const double InverseGoldenRatio = 0.6180339887498949;

    // This stands for the logarithm of a strength of zero. It is near that of the smallest double.
    private const double SmallestLogStrength = -700;

    // This keeps the widths, and sums of them, finite and positive.
    private const double LargestLogWidth = 600;

    public static double[] Along(StencilOperator matrix, int axis)
    {
        // The profile gives the variation along the axis, and the mean strength its level beside the other axes.
        double[] profile = LogStrengthProfile(matrix, axis);
        double offset = MeanLogStrength(matrix, axis) - profile.Average();
        return Array.ConvertAll(profile, logStrength => WidthOf(logStrength + offset));
    }

    private static double WidthOf(double logStrength) =>
        double.IsFinite(logStrength) ? Math.Exp(Math.Clamp(-logStrength / 2, -LargestLogWidth, LargestLogWidth)) : 1;

    /// <summary>
    /// For each plane, the mean logarithm of the strength along the axis over that along another. In that ratio the
    /// conductivity and the volume of the point cancel.
    /// </summary>
    private static double[] LogStrengthProfile(StencilOperator matrix, int axis)
    {
        int planes = matrix.Shape[axis];
        int stride = Stride(matrix.Shape, axis);
        int otherAxis = OtherAxis(matrix.Shape, axis);
        double[] profile = new double[planes];
        for (int sample = 0; sample < LineSamples; sample++)
        {
            int line = SampleIndex(sample, matrix.Size / planes);
            int first = (line % stride) + (line / stride * stride * planes);
            for (int plane = 0; plane < planes; plane++)
            {
                int point = first + (plane * stride);
                double logRatio = LogStrength(matrix, axis, point) - LogStrength(matrix, otherAxis, point);
                profile[plane] += double.IsFinite(logRatio) ? logRatio / LineSamples : 0;
            }
        }

        return profile;
    }

    private static double MeanLogStrength(StencilOperator matrix, int axis)
    {
        double mean = 0;
        for (int sample = 0; sample < PointSamples; sample++)
        {
            int point = SampleIndex(sample, matrix.Size);
            mean += Math.Max(LogStrength(matrix, axis, point), SmallestLogStrength) / PointSamples;
        }

        return mean;
    }

    /// <summary>At either end of a line, the one link that the point has counts twice.</summary>
    private static double LogStrength(StencilOperator matrix, int axis, int point)
    {
        int stride = Stride(matrix.Shape, axis);
        int plane = point / stride % matrix.Shape[axis];
        int before = plane > 0 ? point - stride : point;
        int after = plane < matrix.Shape[axis] - 1 ? point : before;
        double[] lower = matrix.Lower[axis];
        double[] upper = matrix.Upper[axis];
        double strengthAfter = Math.Abs(lower[after]) + Math.Abs(upper[after]);
        return Math.Log(strengthAfter + Math.Abs(lower[before]) + Math.Abs(upper[before]));
    }

    /// <summary>The first other axis that has links, or the axis itself if none has.</summary>
    private static int OtherAxis(int[] shape, int axis)
    {
        for (int other = 0; other < shape.Length; other++)
        {
            if (other != axis && shape[other] > 1)
            {
                return other;
            }
        }

        return axis;
    }

    private static int SampleIndex(int sample, int count) => (int)((sample + 0.5) * InverseGoldenRatio % 1 * count);

    private static int Stride(int[] shape, int axis) => axis == 0 ? 1 : shape[axis - 1] * Stride(shape, axis - 1);
}
