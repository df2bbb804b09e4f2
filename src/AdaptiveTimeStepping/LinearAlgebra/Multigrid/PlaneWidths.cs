using System.Numerics;

namespace AdaptiveTimeStepping;

/// <summary>
/// Estimates the spacing of a grid's planes as the matrix sees it, h/√k, up to a factor that all axes share.
/// </summary>
/// <remarks>
/// A point's strength along an axis is the sum of its links there, which goes as volume · k / h². So a width is the
/// reciprocal square root of a strength. Strengths span many decades, so samples of them are averaged as logarithms.
/// </remarks>
internal sealed class PlaneWidths<T>(GridLevel<T> level)
    where T : unmanaged, IFloatingPointIeee754<T>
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

    private readonly int[] _shape = level.Shape;
    private readonly int _size = level.Size;

    public double[][] AlongEachAxis() => [Along(0), Along(1), Along(2)];

    private double[] Along(int axis)
    {
        if (_shape[axis] == 1)
        {
            return [1];
        }

        // The profile gives the variation along the axis, and the mean strength its level beside the other axes.
        double[] profile = LogStrengthProfile(axis);
        double offset = MeanLogStrength(axis) - profile.Average();
        return Array.ConvertAll(profile, logStrength => WidthOf(logStrength + offset));
    }

    private static double WidthOf(double logStrength) =>
        double.IsFinite(logStrength) ? Math.Exp(Math.Clamp(-logStrength / 2, -LargestLogWidth, LargestLogWidth)) : 1;

    /// <summary>
    /// For each plane, the mean logarithm of the strength along the axis over that along another. In that ratio the
    /// conductivity and the volume of the point cancel.
    /// </summary>
    private double[] LogStrengthProfile(int axis)
    {
        int planes = _shape[axis];
        int stride = Stride(_shape, axis);
        int otherAxis = OtherAxis(_shape, axis);
        double[] profile = new double[planes];
        for (int sample = 0; sample < LineSamples; sample++)
        {
            int line = SampleIndex(sample, _size / planes);
            int first = (line % stride) + (line / stride * stride * planes);
            for (int plane = 0; plane < planes; plane++)
            {
                int point = first + (plane * stride);
                double logRatio = LogStrength(axis, point) - LogStrength(otherAxis, point);
                profile[plane] += double.IsFinite(logRatio) ? logRatio / LineSamples : 0;
            }
        }

        return profile;
    }

    private double MeanLogStrength(int axis)
    {
        double mean = 0;
        for (int sample = 0; sample < PointSamples; sample++)
        {
            int point = SampleIndex(sample, _size);
            mean += Math.Max(LogStrength(axis, point), SmallestLogStrength) / PointSamples;
        }

        return mean;
    }

    /// <summary>At either end of a line, the one link that the point has counts twice.</summary>
    private double LogStrength(int axis, int point)
    {
        int plane = point / Stride(_shape, axis) % _shape[axis];
        int place = level.RowStart(point / _shape[0]) + (point % _shape[0]);
        int before = plane > 0 ? place - level.Strides[axis] : place;
        int after = plane < _shape[axis] - 1 ? place : before;
        T[] lower = level.Lower[axis];
        T[] upper = level.Upper[axis];
        T strengthAfter = T.Abs(lower[after]) + T.Abs(upper[after]);
        return Math.Log(double.CreateTruncating(strengthAfter + T.Abs(lower[before]) + T.Abs(upper[before])));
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
