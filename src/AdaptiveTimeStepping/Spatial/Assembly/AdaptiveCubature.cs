using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// Finds points and weights that integrate a function with jumps or kinks over the unit interval, square or cube. It
/// uses Simpson's rule, and halves a box along the axis on which the function bends most.
/// </summary>
/// <param name="dimensions">Those of the cube.</param>
/// <param name="scale">How much the function varies over the whole domain.</param>
internal sealed class AdaptiveCubature(int dimensions, double scale)
{
    // A box is halved while its volume times its second difference is above this share of the scale. A jump cuts
    // through more boxes in more dimensions, and these keep their number to some hundreds.
    private static readonly double[] Tolerances = [1e-9, 1e-5, 1e-3];

    // Noise fits nowhere. This ends the halving in one cube.
    private const int MostBoxes = 4096;

    // The faces are read this far inside, so that a jump on one belongs to neither cube.
    private const double Inset = 1e-9;

    private static readonly double[] SimpsonWeights = [1.0 / 6, 4.0 / 6, 1.0 / 6];

    // The three points along each axis of a box, the first axis varying fastest: their places from 0 to 1, and weights.
    private readonly (Vector3D Place, double Weight)[] _rule =
    [
        .. Enumerable.Range(0, (int)Math.Pow(3, dimensions)).Select(i => PointOfRule(i, dimensions)),
    ];

    private readonly Queue<(Vector3D Low, Vector3D Size, double Volume)> _boxes = [];

    /// <param name="function">The integrand.</param>
    /// <param name="take">Is called with each point of the rule, its weight and the value there.</param>
    public void Integrate(Func<Vector3D, double> function, Action<Vector3D, double, double> take)
    {
        Span<double> values = stackalloc double[_rule.Length];
        _boxes.Clear();
        _boxes.Enqueue((default, new Vector3D(1, 1, 1), 1));
        int count = 1;
        while (_boxes.TryDequeue(out (Vector3D Low, Vector3D Size, double Volume) box))
        {
            (double least, double most) = (double.PositiveInfinity, double.NegativeInfinity);
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = function(PointOf(box.Low, box.Size, _rule[i].Place));
                (least, most) = (double.MinNative(least, values[i]), double.MaxNative(most, values[i]));
            }

            (int axis, double bend) = LargestBend(values);
            double range = Math.Max(scale, most - least);
            if (count < MostBoxes && box.Volume * bend > Tolerances[dimensions - 1] * range)
            {
                Vector3D half = 0.5 * box.Size[axis] * Vector3D.Unit(axis);
                _boxes.Enqueue((box.Low, box.Size - half, box.Volume / 2));
                _boxes.Enqueue((box.Low + half, box.Size - half, box.Volume / 2));
                count++;
                continue;
            }

            for (int i = 0; i < values.Length; i++)
            {
                take(PointOf(box.Low, box.Size, _rule[i].Place), box.Volume * _rule[i].Weight, values[i]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector3D PointOf(Vector3D low, Vector3D size, Vector3D place)
    {
        Vector3D point = low + size.Times(place);
        return new Vector3D(Inset, Inset, Inset) + ((1 - (2 * Inset)) * point);
    }

    private static (Vector3D Place, double Weight) PointOfRule(int index, int dimensions)
    {
        int[] steps = [index % 3, index / 3 % 3, index / 9];
        double weight = steps[..dimensions].Aggregate(1.0, (product, step) => product * SimpsonWeights[step]);
        return (0.5 * new Vector3D(steps[0], steps[1], steps[2]), weight);
    }

    /// <summary>The axis along which the second differences are largest on average, and that average.</summary>
    private (int Axis, double Bend) LargestBend(ReadOnlySpan<double> values)
    {
        (int Axis, double Bend) largest = default;
        for (int axis = 0, stride = 1; axis < dimensions; axis++, stride *= 3)
        {
            double sum = 0;
            for (int i = 0; i < values.Length; i++)
            {
                sum +=
                    _rule[i].Place[axis] == 0.5
                        ? Math.Abs(values[i - stride] - (2 * values[i]) + values[i + stride])
                        : 0;
            }

            double bend = 3 * sum / values.Length;
            largest = bend > largest.Bend ? (axis, bend) : largest;
        }

        return largest;
    }
}
