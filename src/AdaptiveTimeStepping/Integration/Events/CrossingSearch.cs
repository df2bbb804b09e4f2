namespace AdaptiveTimeStepping;

/// <summary>
/// Finds every change of sign of a function on an interval, even two that lie between the same samples. An interval is halved until a
/// parabola describes the function well enough to rule a crossing out, or to show that there is exactly one.
/// </summary>
internal sealed class CrossingSearch(Func<double, double> function)
{
    private const int MostDepth = 24;

    // Noise about zero would otherwise be refined without end.
    private const int MostHalvings = 200;

    private int _halvings;
    private int _sign;

    /// <summary>The sign of the function where the next search starts; 0 until it first differs from zero.</summary>
    public int Sign { get; set; }

    /// <summary>The crossings found. Each lies just past the zero, where the function has its new sign.</summary>
    public List<(double At, int Sign)> Crossings { get; } = [];

    /// <summary>The widest part of the last interval that needed no halving.</summary>
    public double Widest { get; private set; }

    /// <summary>Searches an interval, and returns the sign at its end.</summary>
    public int Search(double from, double to)
    {
        Crossings.Clear();
        (_halvings, Widest, _sign) = (0, 0, Sign);
        Examine(from, to, function(from), function((from + to) / 2), function(to), 0);
        return _sign;
    }

    private void Examine(double from, double to, double left, double centre, double right, int depth)
    {
        double middle = (from + to) / 2,
            early = function((from + middle) / 2),
            late = function((middle + to) / 2);
        double slope = (right - left) / 2,
            bend = ((left + right) / 2) - centre;
        double doubt = Math.Max(
            Math.Abs(early - (centre - (slope / 2) + (bend / 4))),
            Math.Abs(late - (centre + (slope / 2) + (bend / 4)))
        );
        double turn = Math.Abs(slope) < 2 * Math.Abs(bend) ? centre - (slope * slope / (4 * bend)) : centre;
        bool isClear =
            Math.Min(Math.Min(left, right), turn) >= 4 * doubt || Math.Max(Math.Max(left, right), turn) <= -4 * doubt;
        bool isMonotone = Math.Abs(slope) > (2 * Math.Abs(bend)) + (16 * doubt);
        if (!isClear && !isMonotone && depth < MostDepth && ++_halvings < MostHalvings)
        {
            Examine(from, middle, left, early, centre, depth + 1);
            Examine(middle, to, centre, late, right, depth + 1);
            return;
        }

        Widest = Math.Max(Widest, to - from);
        Visit(from, middle, left, centre);
        Visit(middle, to, centre, right);
    }

    private void Visit(double from, double to, double before, double after)
    {
        int sign = Math.Sign(after);
        if (sign != 0 && _sign == -sign)
        {
            Crossings.Add((Locate(from, to, sign * before, sign * after, sign), sign));
        }

        _sign = sign == 0 ? _sign : sign;
    }

    /// <summary>Regula falsi with the Illinois rule. A library's root would not say on which side of the zero it lies.</summary>
    private double Locate(double low, double high, double below, double above, int sign)
    {
        double margin = 2 * VectorMath.Epsilon * high;
        for (int step = 0, lastSide = 0; step < 100 && below <= 0 && high - low > 2.1 * margin; step++)
        {
            // Rounding can make the function exactly zero over a stretch, which growing strides cross.
            margin = Math.Min(below == 0 ? 8 * margin : margin, (high - low) / 2);
            double guess = step % 4 == 3 ? (low + high) / 2 : low + ((high - low) * below / (below - above));
            guess = Math.Min(Math.Max(guess, low + margin), high - margin);
            double value = sign * function(guess);
            (low, high, below, above) =
                value > 0
                    ? (low, guess, lastSide > 0 ? below / 2 : below, value)
                    : (guess, high, value, lastSide < 0 ? above / 2 : above);
            lastSide = value > 0 ? 1 : -1;
        }

        return below > 0 ? low : high;
    }
}
