namespace AdaptiveTimeStepping;

/// <summary>Finds the times at which the data of an equation jump, by bisection from a lattice down to adjacent doubles.</summary>
internal static class DataJumps
{
    private const int Intervals = 2048;
    private const int Probes = 16;

    // A change this much below the size of the data may be their rounding.
    private const double Noise = 1e-10;

    public static List<double> Find(Diffusion1D equation, double start, double end)
    {
        Coefficient[] data =
        [
            equation.Capacity,
            equation.Conductivity,
            equation.Velocity,
            equation.Reaction,
            equation.Source,
            equation.Left.Value,
            equation.Left.Transfer,
            equation.Right.Value,
            equation.Right.Transfer,
        ];
        double left = equation.Grid.Points[0],
            length = equation.Grid.Points[^1] - left;
        Segment span = Segment.Inside(start, start, end);
        List<double> jumps = [];
        foreach (
            Func<double, double> function in data.SelectMany(coefficient => coefficient.Terms)
                .Select(term => term.Time)
                .OfType<Func<double, double>>()
                .Distinct()
        )
        {
            Scan(function, span, jumps);
        }

        foreach (
            Func<double, double, double> function in data.Select(coefficient => coefficient.Remainder)
                .OfType<Func<double, double, double>>()
        )
        {
            Scan(time => Probe(function, left, length, time), span, jumps);
        }

        return jumps;
    }

    /// <summary>The jumps of any function of one variable.</summary>
    public static List<double> Of(Func<double, double> function, double from, double to)
    {
        List<double> jumps = [];
        Scan(function, Segment.Inside(from, from, to), jumps);
        return jumps;
    }

    // Unequal weights, so that a jump which is odd in x does not cancel.
    private static double Probe(Func<double, double, double> function, double left, double length, double time)
    {
        double sum = 0;
        for (int i = 0; i < Probes; i++)
        {
            sum += Math.Sqrt(1 + i) * function(left + (length * (i + LaguerreSourceRule.CheckFraction) / Probes), time);
        }

        return sum;
    }

    private static void Scan(Func<double, double> function, Segment span, List<double> jumps)
    {
        double[] times =
        [
            .. Enumerable.Range(0, Intervals + 1).Select(i => span.DataTime(span.Length * i / Intervals)),
        ];
        double[] values = Array.ConvertAll(times, time => function(time));
        double noise = Noise * values.Max(Math.Abs);
        for (int i = 0; i < Intervals; i++)
        {
            // The gentler slope next door is taken off, so that a small jump on a steep ramp stands out.
            double trend = Math.MinMagnitude(
                i > 0 ? values[i] - values[i - 1] : double.MaxValue,
                i + 1 < Intervals ? values[i + 2] - values[i + 1] : double.MaxValue
            );
            double slope = trend / (times[i + 1] - times[i]),
                least = Math.Max(Math.Abs(values[i + 1] - values[i] - trend) / 8, noise);
            (double low, double high, double before, double after) = (times[i], times[i + 1], values[i], values[i + 1]);
            while (Math.Abs(after - before - (slope * (high - low))) > least)
            {
                double middle = low + ((high - low) / 2);
                if (middle <= low || middle >= high)
                {
                    jumps.Add(high);
                    break;
                }

                double value = function(middle);
                (low, high, before, after) =
                    Math.Abs(value - before - (slope * (middle - low)))
                    > Math.Abs(after - value - (slope * (high - middle)))
                        ? (low, middle, before, value)
                        : (middle, high, value, after);
            }
        }
    }
}
