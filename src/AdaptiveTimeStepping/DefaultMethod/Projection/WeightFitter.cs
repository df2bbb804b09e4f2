namespace AdaptiveTimeStepping;

/// <summary>Replaces scalar functions of time by piecewise polynomials, and finds the jumps and corners that were not declared.</summary>
internal sealed class WeightFitter(ProblemRun problem, Func<double, double>[] weights, double span)
{
    private const int MostPieces = 16;
    private const int Degree = ChebyshevFit.Degree;

    // Noise in a function is put up with to this many times the accuracy, which still leaves it well inside the tolerances.
    private const double MostNoise = 1e4;

    private readonly double[][] _coefficients = VectorMath.Allocate(weights.Length, Degree + 1);
    private readonly double[] _values = new double[Degree + 1];
    private readonly double[] _allowed = new double[weights.Length];
    private readonly double[] _scales = new double[weights.Length];
    private readonly double[] _ends = new double[weights.Length];
    private readonly double[] _floors = new double[weights.Length];
    private double _accuracy;
    private double _size;

    /// <summary>Whether the last cover ended at a jump or a corner.</summary>
    public bool EndedAtBreak { get; private set; }

    /// <summary>Whether the last cover ended because it had the most pieces allowed.</summary>
    public bool RanOutOfPieces { get; private set; }

    /// <summary>By what share of their size the functions in the last cover are uncertain, because the times at which they are read are rounded.</summary>
    public double Jitter { get; private set; }

    /// <summary>Whether to smooth over slight roughness, such as that of single precision, which no shorter piece gets rid of.</summary>
    public bool IgnoresNoise { get; set; }

    /// <summary>Pieces from <paramref name="time"/> on. They fall short of <paramref name="size"/> at a break, or when there are many.</summary>
    /// <param name="time">The start.</param>
    /// <param name="size">The length to cover.</param>
    /// <param name="accuracy">The error allowed, as a share of each function's size.</param>
    public LoadPiece[] Cover(double time, double size, double accuracy)
    {
        (_accuracy, _size, EndedAtBreak, Jitter) = (accuracy, size, false, 0);
        SetFloors(time, size);
        List<LoadPiece> pieces = [];
        double done = 0,
            barrier = size,
            end = size;
        while (done < end && pieces.Count < MostPieces)
        {
            double to = done >= barrier ? end
                : done + (1.05 * _size) >= barrier ? barrier
                : done + _size,
                misfit = Fit(time + done, to - done);
            double factor = 0.9 * Math.Pow(misfit, -1.0 / Degree);
            if (misfit <= 1 || done >= barrier)
            {
                pieces.Add(Keep(done, to - done));
                (_size, done) = (Math.Max(_size, (to - done) * Math.Min(factor, 4)), to);
            }
            else if (Isolate(time, done, to) is { } found)
            {
                (barrier, end, EndedAtBreak) = (found.From, found.To, true);
            }
            else
            {
                _size = (to - done) * Math.Max(factor, 0.1);
            }
        }

        (EndedAtBreak, RanOutOfPieces) = (EndedAtBreak && done == end, done < end);
        return [.. pieces];
    }

    /// <summary>Sets the size below which a function is no longer fitted relative to itself, as it cannot be where it starts from zero.</summary>
    private void SetFloors(double time, double size)
    {
        // Under a given absolute tolerance, the solution may have to follow a source far down its decay.
        double memory = problem.Norm.HasAbsolute ? 1e-8 : 1;
        for (int i = 0; i < weights.Length; i++)
        {
            _floors[i] = memory * _scales[i];
            foreach (double fraction in (ReadOnlySpan<double>)[0.13, 0.41, 0.73, 1])
            {
                _floors[i] = Math.Max(_floors[i], 1e-6 * Math.Abs(Weight(i, time + (fraction * size))));
            }
        }
    }

    private double Weight(int index, double time) => weights[index](problem.Segment.DataTime(time));

    /// <summary>Fits all the functions, and returns the largest error over the error allowed.</summary>
    private double Fit(double start, double size)
    {
        double resolution = VectorMath.Epsilon * Math.Max(Math.Abs(problem.Origin) + start + size, 1e-15 * span),
            worst = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            double least = double.MaxValue,
                most = double.MinValue;
            for (int j = 0; j <= Degree; j++)
            {
                double value = _values[j] = Weight(i, start + (ChebyshevFit.Points[j] * size));
                (least, most) = (Math.Min(least, value), Math.Max(most, value));
            }

            // The times are rounded, which shows as noise in the values.
            double[] c = _coefficients[i];
            double scale = Math.Max(_floors[i], SmallerEnd()),
                magnitude = Math.Max(most, -least);
            double allowed =
                (_accuracy * Math.Min(scale, Math.Max(100 * (most - least), 1e-3 * scale)))
                + (2e-14 * Math.Max(scale, magnitude))
                + (16 * (most - least) * resolution / size)
                + 1e-300;
            ChebyshevFit.Coefficients(_values, c);
            if (size <= 4 * resolution)
            {
                // Nothing can be resolved here, and the value at the start may be that of a pole.
                Array.Clear(c);
                c[0] = _values[Degree / 2];
            }

            double mostNoise = MostNoise * _accuracy * Math.Max(_scales[i], magnitude);
            bool isNoisy = IgnoresNoise && HasPlateau(c, allowed / 10, mostNoise);
            allowed = _allowed[i] = isNoisy ? Math.Max(allowed, mostNoise) : allowed;
            double error = Math.Abs(c[Degree]) + (Math.Abs(c[Degree - 1]) / 4);

            // A pulse may lie between the points of the fit.
            for (
                double offset = Math.Min(Lookout.Next(0, span), 0.618 * size);
                offset < size && error <= allowed;
                offset = NextProbe(start, offset)
            )
            {
                error = Math.Max(error, Math.Abs(ChebyshevFit.Evaluate(c, offset / size) - Weight(i, start + offset)));
            }

            (_ends[i], worst) = (Math.Abs(_values[Degree]), Math.Max(worst, error / allowed));
        }

        return size <= 4 * resolution ? 0 : worst;
    }

    private double NextProbe(double start, double offset) =>
        Math.Min(
            Lookout.Next(
                offset,
                span,
                problem.Work.AcceptedSteps == 0 && start == 0 ? Lookout.ShareAtStart : Lookout.Share
            ),
            offset + problem.Work.Pulses.WidestGap(problem.Origin + start + offset)
        );

    /// <summary>The size of the function near the end of the piece where it is smaller.</summary>
    private double SmallerEnd() =>
        Math.Min(VectorMath.MaxMagnitude(_values.AsSpan(0, 4)), VectorMath.MaxMagnitude(_values.AsSpan(Degree - 3)));

    /// <summary>Whether the last coefficients have stopped falling, at a level within the bounds.</summary>
    private static bool HasPlateau(double[] coefficients, double least, double most)
    {
        double plateau = VectorMath.MaxMagnitude(coefficients.AsSpan(Degree - 5));
        return VectorMath.MaxMagnitude(coefficients.AsSpan(Degree - 2)) > plateau / 10
            && plateau > least
            && plateau < most;
    }

    private LoadPiece Keep(double start, double size)
    {
        double[][] derivatives = new double[weights.Length][];
        for (int i = 0; i < weights.Length; i++)
        {
            int count = Degree + 1;
            while (count > 1 && Math.Abs(_coefficients[i][count - 1]) <= _allowed[i] / 8)
            {
                count--;
            }

            derivatives[i] = ChebyshevFit.Derivatives(_coefficients[i].AsSpan(0, count));

            // A brief spike, as at a pole, says little about the size of the solution.
            _scales[i] = Math.Max(_scales[i], _ends[i] * Math.Min(1e3 * size / span, 1));
            if (count > 1 && size > 1e-6 * span)
            {
                double swing = 2 * VectorMath.Length(_coefficients[i].AsSpan(1, count - 1)),
                    magnitude = Math.Max(_scales[i], Math.Abs(_coefficients[i][0]) + (swing / 2));
                Jitter = Math.Max(
                    Jitter,
                    4
                        * VectorMath.Epsilon
                        * Math.Abs(problem.Origin)
                        * swing
                        / (size * magnitude)
                        * Math.Min(1e3 * size / span, 1)
                );
            }
        }

        return new LoadPiece(start, size, derivatives);
    }

    /// <summary>The tiny interval that spoils a fit, if bisection leads to one.</summary>
    private (double From, double To)? Isolate(double time, double from, double to)
    {
        double whole = to - from;
        while (true)
        {
            double middle = from + ((to - from) / 2),
                left = Fit(time + from, middle - from),
                right = Fit(time + middle, to - middle);
            if (left <= 1 && right <= 1)
            {
                return to - from < 1e-4 * whole ? (from, to) : null;
            }

            if (to - from == whole && Math.Max(left, right) < 100 * Math.Min(left, right))
            {
                return null;
            }

            (from, to) = left > 1 && left >= right / 100 ? (from, middle) : (middle, to);
        }
    }
}
