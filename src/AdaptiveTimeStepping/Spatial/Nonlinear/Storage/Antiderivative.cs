using MathNet.Numerics.Integration;

namespace AdaptiveTimeStepping;

/// <summary>
/// ∫ g du for any function g of one variable, as polynomials on narrow panels. The panels are laid as they are needed,
/// and halved until they fit, so a peak or a jump of g is in the integral however far a step goes past it. One thread
/// uses it.
/// </summary>
internal sealed class Antiderivative
{
    // On each panel g is a polynomial through this many Gauss points.
    private const int Points = 6;

    // A new panel is this share of the range so far. So a peak is seen if it is wider than about 10⁻⁴ of that.
    private const double PanelShare = 1.0 / 1024;

    // While the range is still narrow, it counts as this share of its distance from zero, or of 1.
    private const double LeastRange = 0.01;

    // A panel fits if it misses g near its ends by no more than this share. A jump never does, and ends the halving
    // at the given depth.
    private const double FitAccuracy = 1e-11;
    private const int MostHalvings = 30;
    private const double NearEnd = 1 - 1e-9;

    // A function that is noisy everywhere would be halved without end.
    private const int MostHalvingsInPanel = 128;

    private static readonly double[] Abscissas = new GaussLegendreRule(-1, 1, Points).Abscissas;

    // The coefficients of the powers of s, from the values at the abscissas.
    private static readonly double[][] ToPowers = MathNet
        .Numerics.LinearAlgebra.Matrix<double>.Build.Dense(Points, Points, (point, power) =>
            Math.Pow(Abscissas[point], power)
        )
        .Inverse()
        .ToRowArrays();

    private readonly Func<double, double> _function;
    private readonly double[] _corners;

    // The panels on each side of the origin, going outward.
    private readonly List<Panel> _above = [];
    private readonly List<Panel> _below = [];
    private readonly double _origin;
    private Panel _last;
    private int _halvingsLeft;

    /// <param name="function">g. Where it is not finite, it counts as zero.</param>
    /// <param name="corners">Values at which it is known not to be smooth.</param>
    /// <param name="origin">The lower limit of the integral.</param>
    public Antiderivative(Func<double, double> function, double[] corners, double origin)
    {
        _function = function;
        _corners = corners;
        _origin = origin;
        _last = new Panel(origin, origin, 0, []);
    }

    public double At(double value)
    {
        // Neighbouring nodes are mostly in the same panel or the next.
        if (!_last.Contains(value))
        {
            if (!double.IsFinite(value) || value == _origin)
            {
                return value - _origin;
            }

            _last = Find(value);
        }

        return _last.IntegralTo(value);
    }

    private Panel Find(double value)
    {
        int direction = value > _origin ? 1 : -1;
        List<Panel> side = direction > 0 ? _above : _below;
        while (direction * (value - EndOf(side)) > 0)
        {
            Extend(side, direction, value);
        }

        int low = 0;
        int high = side.Count - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = direction * (value - side[middle].To) > 0 ? (middle + 1, high) : (low, middle);
        }

        return side[low];
    }

    private double EndOf(List<Panel> side) => side.Count > 0 ? side[^1].To : _origin;

    private void Extend(List<Panel> side, int direction, double toward)
    {
        double from = EndOf(side);
        double range = Math.Max(EndOf(_above) - EndOf(_below), LeastRange * Math.Max(Math.Abs(from), 1));

        // An iterate that has gone far astray must not cost more than a few thousand panels.
        double astray = Math.Abs(toward - from) * PanelShare;
        double to = from + (direction * PanelShare * Math.Max(range, astray));
        foreach (double corner in _corners)
        {
            to = direction * (corner - from) > 0 && direction * (corner - to) < 0 ? corner : to;
        }

        _halvingsLeft = MostHalvingsInPanel;
        Lay(side, from, to, depth: 0);
    }

    private void Lay(List<Panel> side, double from, double to, int depth)
    {
        Span<double> values = stackalloc double[Points];
        for (int i = 0; i < Points; i++)
        {
            values[i] = ValueAt(from, to, Abscissas[i]);
        }

        double[] powers = new double[Points];
        VectorMath.LocalDots(values, ToPowers, powers);
        double miss = Math.Max(MissAt(-NearEnd), MissAt(NearEnd));
        double middle = 0.5 * (from + to);
        bool canHalve = depth < MostHalvings && _halvingsLeft > 0 && middle != from && middle != to;
        if (canHalve && miss > FitAccuracy * VectorMath.MaxMagnitude(values))
        {
            _halvingsLeft--;
            Lay(side, from, middle, depth + 1);
            Lay(side, middle, to, depth + 1);
            return;
        }

        side.Add(new Panel(from, to, side.Count > 0 ? side[^1].IntegralTo(from) : 0, powers));

        double MissAt(double s) => Math.Abs(MathNet.Numerics.Polynomial.Evaluate(s, powers) - ValueAt(from, to, s));
    }

    private double ValueAt(double from, double to, double s)
    {
        double value = _function(from + (0.5 * (s + 1) * (to - from)));
        return double.IsFinite(value) ? value : 0;
    }

    /// <summary>The integral between two values, as a polynomial in s, which goes from −1 to 1 between them.</summary>
    private sealed class Panel
    {
        private readonly double _middle;
        private readonly double _halfWidth;
        private readonly double _inverseHalfWidth;
        private readonly double _atMiddle;
        private readonly double[] _powers;

        /// <param name="from">The end that is nearer the origin.</param>
        /// <param name="to">The other.</param>
        /// <param name="integralToStart">The integral up to the first.</param>
        /// <param name="powers">The coefficients of g. They are overwritten.</param>
        public Panel(double from, double to, double integralToStart, double[] powers)
        {
            To = to;
            _middle = 0.5 * (from + to);
            _halfWidth = 0.5 * (to - from);
            _inverseHalfWidth = 1 / _halfWidth;
            _powers = powers;
            for (int i = 0; i < powers.Length; i++)
            {
                powers[i] *= _halfWidth / (i + 1);
            }

            _atMiddle = integralToStart - IntegralTo(from);
        }

        public double To { get; }

        public bool Contains(double value) => Math.Abs(value - _middle) < Math.Abs(_halfWidth);

        public double IntegralTo(double value)
        {
            double s = (value - _middle) * _inverseHalfWidth;
            double sum = 0;
            for (int i = _powers.Length - 1; i >= 0; i--)
            {
                sum = (sum + _powers[i]) * s;
            }

            return _atMiddle + sum;
        }
    }
}
