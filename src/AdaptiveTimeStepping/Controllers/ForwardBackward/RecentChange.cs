using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>u′ and, at second order, u″, as divided differences of the last states.</summary>
internal sealed class RecentChange(int size, int order)
{
    // The state that the next difference starts from, and the time since.
    private readonly double[] _anchor = new double[size];
    private double _span;
    private double _lastSpan;

    // How many derivatives are known.
    private int _known;

    public double[] Slope { get; } = new double[size];

    public double[] Curvature { get; } = new double[order == 2 ? size : 0];

    public bool IsKnown => _known == order;

    public void Restart(ReadOnlySpan<double> state)
    {
        state.CopyTo(_anchor);
        _span = 0;
        _known = 0;
    }

    /// <summary>
    /// Takes in a step. A difference over less than <paramref name="leastSpan"/> may be mostly rounding, so such steps
    /// are pooled.
    /// </summary>
    public void Add(double step, ReadOnlySpan<double> next, double leastSpan)
    {
        _span += step;
        if (_span < leastSpan)
        {
            return;
        }

        double[] change = _anchor;
        VectorMath.Combine(1, next, -1, _anchor, change);
        if (order == 2 && _known > 0)
        {
            double weight = 2 / (_span + _lastSpan);
            VectorMath.Combine(weight / _span, change, -weight, Slope, Curvature);
        }

        TensorPrimitives.Divide(change, _span, Slope);
        next.CopyTo(_anchor);
        _lastSpan = _span;
        _span = 0;
        _known = Math.Min(_known + 1, order);
    }
}
