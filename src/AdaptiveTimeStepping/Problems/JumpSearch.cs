namespace AdaptiveTimeStepping;

/// <summary>Looks for a jump in M, A or f that was not declared.</summary>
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
        LinearProblem data = problem.Problem;
        bool isGeneral = new[] { data.Mass.Dependence, data.Stiffness.Dependence, data.Source.Dependence }.Contains(TimeDependence.General);
        (_problem, _probe, _image) = (problem, new double[isGeneral ? problem.Size : 0], new double[isGeneral ? problem.Size : 0]);
        for (int i = 0; i < _probe.Length; i++)
        {
            _probe[i] = 0.5 + (i * 0.6180339887 % 1);
        }

        _signals = [.. Signals(problem)];
    }

    /// <summary>The first time, in the user's reckoning, that lies past a jump between two times since the restart; or null. Jumps by less than the share <paramref name="least"/> do not count.</summary>
    public double? Find(double from, double to, double least)
    {
        double low = _problem.Segment.DataTime(from), high = _problem.Segment.DataTime(to);
        double? found = null;
        foreach (Func<double, double> signal in _signals)
        {
            found = Bisect(signal, low, found ?? high, least) ?? found;
        }

        return found;
    }

    /// <summary>Follows the half in which the function changes more. A smooth change halves with it, and a jump stays.</summary>
    private static double? Bisect(Func<double, double> signal, double low, double high, double least)
    {
        double left = signal(low), right = signal(high), resolution = 1e-30 * (high - low);
        for (int shrinking = 0; Math.Abs(right - left) > least * Math.Abs(left) && shrinking < 6;)
        {
            double middle = low + ((high - low) / 2), change = Math.Abs(right - left);
            if (middle <= low || middle >= high || high - low < resolution)
            {
                return shrinking == 0 ? high : null;
            }

            double centre = signal(middle);
            (low, high, left, right) = Math.Abs(centre - left) >= Math.Abs(right - centre) ? (low, middle, left, centre) : (middle, high, centre, right);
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
                    (matrix == data.Mass ? problem.Mass(time - problem.Origin) : problem.Stiffness(time - problem.Origin)).Apply(_probe, _image);
                    return data.InnerProduct.EuclideanDot(_probe, _image);
                };
            }
        }

        foreach (SourceTerm term in data.Source.Terms.Where(term => term.Weight is not null || term.Fill is not null))
        {
            yield return term.Fill is null ? term.WeightAt : time => data.InnerProduct.EuclideanDot(problem.Source.Vector(term, time), _probe);
        }
    }
}
