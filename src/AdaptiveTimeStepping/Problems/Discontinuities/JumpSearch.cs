namespace AdaptiveTimeStepping;

/// <summary>Looks for what M, A or f do that was not declared: jumps, poles, and extremes still to come.</summary>
internal sealed class JumpSearch
{
    /// <summary>The share of a value below which a change is rounding.</summary>
    public const double Rounding = 1e-11;

    private readonly ProblemRun _problem;
    private readonly double[] _probe;
    private readonly double[] _image;
    private readonly Func<double, double>[] _signals;

    public JumpSearch(ProblemRun problem)
    {
        bool isGeneral = problem.Problem.HasGeneralPart;
        (_problem, _probe, _image) = (
            problem,
            new double[isGeneral ? problem.Size : 0],
            new double[isGeneral ? problem.Size : 0]
        );
        for (int i = 0; i < _probe.Length; i++)
        {
            _probe[i] = 0.5 + (i * 0.6180339887 % 1);
        }

        _signals = [.. Signals(problem)];
    }

    /// <summary>The first time, in the user's reckoning, that lies past a jump between two times since the restart; or null. Jumps by less than the share <paramref name="least"/> do not count.</summary>
    public double? Find(double from, double to, double least)
    {
        double low = _problem.Segment.DataTime(from),
            high = _problem.Segment.DataTime(to);
        double? found = null;
        foreach (Func<double, double> signal in _signals)
        {
            found = Bisect(signal, low, found ?? high, least) ?? found;
        }

        return found;
    }

    /// <summary>Whether a part of the data keeps growing toward the start of the segment, far beyond what any step could resolve.</summary>
    public bool StartsAtPole() => Array.Exists(_signals, signal =>
        {
            double Size(double share) => Math.Abs(signal(_problem.Segment.DataTime(share * _problem.Duration)));
            return Size(1e-18) is var near && Size(0) > 100 * near && near > 2 * Size(1e-12);
        });

    /// <summary>The times since the restart, from <paramref name="from"/> to the end of the segment, at which a part of the data is least or greatest.</summary>
    public IEnumerable<double> Extremes(double from)
    {
        double rest = _problem.Duration - from;
        foreach (Func<double, double> signal in _signals)
        {
            (double Value, double Time) least = (double.PositiveInfinity, from),
                most = (double.NegativeInfinity, from);
            for (double offset = 0; offset < rest; offset = Lookout.Next(offset, _problem.Duration))
            {
                double value = signal(_problem.Segment.DataTime(from + offset));
                (least, most) = (
                    value <= least.Value ? (value, from + offset) : least,
                    value >= most.Value ? (value, from + offset) : most
                );
            }

            yield return least.Time;
            yield return most.Time;
        }
    }

    /// <summary>Follows the half in which the function changes more. A smooth change halves with it, and a jump stays.</summary>
    private static double? Bisect(Func<double, double> signal, double low, double high, double least)
    {
        double left = signal(low),
            right = signal(high),
            resolution = 1e-30 * (high - low);
        for (int shrinking = 0; Math.Abs(right - left) > least * Math.Abs(left) && shrinking < 6; )
        {
            double middle = low + ((high - low) / 2),
                change = Math.Abs(right - left);
            if (middle <= low || middle >= high || high - low < resolution)
            {
                return shrinking == 0 ? high : null;
            }

            double centre = signal(middle);
            (low, high, left, right) =
                Math.Abs(centre - left) >= Math.Abs(right - centre)
                    ? (low, middle, left, centre)
                    : (middle, high, centre, right);
            shrinking = Math.Abs(right - left) < 0.8 * change ? shrinking + 1 : 0;
        }

        return null;
    }

    /// <summary>Numbers that jump when the data do: the weights, and a fixed combination of the entries of each general part.</summary>
    private IEnumerable<Func<double, double>> Signals(ProblemRun problem)
    {
        LinearProblem data = problem.Problem;
        foreach (TimeOperator matrix in new[] { data.Mass, data.Stiffness })
        {
            foreach (OperatorTerm term in matrix.Terms.Where(term => term.Weight is not null))
            {
                yield return term.WeightAt;
            }

            if (matrix.Dependence == TimeDependence.General)
            {
                yield return time =>
                {
                    (
                        matrix == data.Mass
                            ? problem.Mass(time - problem.Origin)
                            : problem.Stiffness(time - problem.Origin)
                    ).Apply(_probe, _image);
                    return data.InnerProduct.EuclideanDot(_probe, _image);
                };
            }
        }

        foreach (SourceTerm term in data.Source.Terms.Where(term => term.Weight is not null || term.Fill is not null))
        {
            yield return term.Fill is null
                ? term.WeightAt
                : time => data.InnerProduct.EuclideanDot(problem.Source.Vector(term, time), _probe);
        }
    }
}
