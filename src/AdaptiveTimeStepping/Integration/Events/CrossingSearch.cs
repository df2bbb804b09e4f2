namespace AdaptiveTimeStepping;

/// <summary>
/// Finds every change of sign of a function on an interval, even two that lie between the same samples. An interval is
/// halved until a parabola describes the function well enough to rule a crossing out, or to show that there is just
/// one.
/// </summary>
internal sealed class CrossingSearch(Func<double, double> function)
{
    // Noise about zero would otherwise be refined without end.
    private const int MostDepth = 24;
    private const int MostHalvings = 200;

    // The parabola's value and slope are trusted to within these multiples of its misfit at the quarter points.
    private const double ValueMargin = 4;
    private const double SlopeMargin = 16;

    private int _halvings;

    /// <summary>The sign at the end of the last search; 0 if the function has not yet differed from zero.</summary>
    public int Sign { get; private set; }

    /// <summary>The crossings found. Each lies just past the zero, where the function has its new sign.</summary>
    public List<(double At, int Sign)> Crossings { get; } = [];

    /// <summary>The widest part of the last interval that needed no halving.</summary>
    public double Widest { get; private set; }

    /// <summary>Searches an interval, before which the function had the given sign.</summary>
    public void Search(double from, double to, int sign)
    {
        Crossings.Clear();
        _halvings = 0;
        Widest = 0;
        Sign = sign;
        Examine(SampleAt(from), SampleAt((from + to) / 2), SampleAt(to), depth: 0);
    }

    /// <summary>Whether five equally spaced values show that the function keeps its sign or is monotone.</summary>
    private static bool IsResolved(double left, double early, double centre, double late, double right)
    {
        // The parabola is centre + slope · s + bend · s², with s from −1 to 1.
        double slope = (right - left) / 2;
        double bend = ((left + right) / 2) - centre;
        double earlyMisfit = Math.Abs(early - (centre - (slope / 2) + (bend / 4)));
        double lateMisfit = Math.Abs(late - (centre + (slope / 2) + (bend / 4)));
        double misfit = Math.Max(earlyMisfit, lateMisfit);

        bool turnsInside = Math.Abs(slope) < 2 * Math.Abs(bend);
        double turn = turnsInside ? centre - (slope * slope / (4 * bend)) : centre;
        bool staysPositive = Math.Min(Math.Min(left, right), turn) >= ValueMargin * misfit;
        bool staysNegative = Math.Max(Math.Max(left, right), turn) <= -ValueMargin * misfit;
        bool isMonotone = Math.Abs(slope) > (2 * Math.Abs(bend)) + (SlopeMargin * misfit);
        return staysPositive || staysNegative || isMonotone;
    }

    private Sample SampleAt(double at) => new(at, function(at));

    private void Examine(Sample left, Sample centre, Sample right, int depth)
    {
        Sample early = SampleAt((left.At + centre.At) / 2);
        Sample late = SampleAt((centre.At + right.At) / 2);
        bool mayHalve = depth < MostDepth && _halvings + 1 < MostHalvings;
        if (mayHalve && !IsResolved(left.Value, early.Value, centre.Value, late.Value, right.Value))
        {
            _halvings++;
            Examine(left, early, centre, depth + 1);
            Examine(centre, late, right, depth + 1);
            return;
        }

        Widest = Math.Max(Widest, right.At - left.At);
        Visit(left, centre);
        Visit(centre, right);
    }

    private void Visit(Sample before, Sample after)
    {
        int sign = Math.Sign(after.Value);
        if (sign == 0)
        {
            return;
        }

        if (Sign == -sign)
        {
            Crossings.Add((ZeroLocation.JustPast(function, before, after), sign));
        }

        Sign = sign;
    }

    /// <summary>The function's value at a point.</summary>
    internal readonly record struct Sample(double At, double Value);
}
