using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// The error that the grid leaves in one quantity, by Richardson's extrapolation from ever finer grids.
/// </summary>
public sealed class GridError
{
    // An observed order within this of the method's, or of the one before it, shows that the error is a power of the
    // cell size.
    private const double OrderMargin = 0.25;
    private const double LeastOrder = 0.5;

    // Integrals and values at nodes of degree 2 converge one order faster than other values.
    private const int HighestOrder = 4;

    private const string AllAgree =
        "All the grids give the same value, so no order shows. It is exact, unless they all miss a narrow "
        + "feature or the function ignores the equation that it is given.";

    private readonly double[] _values;

    /// <param name="values">The quantity on three grids or more, the coarsest first.</param>
    /// <param name="methodOrder">That of a smooth solution.</param>
    /// <param name="noise">The size of the errors that do not come from the grid.</param>
    /// <param name="knownFlaw">A reason to doubt it that the values need not show.</param>
    internal GridError(double[] values, int methodOrder, double noise, string? knownFlaw)
    {
        _values = values;
        (double before, double last) = (values[^2] - values[^3], values[^1] - values[^2]);
        bool isExact = Math.Abs(before) <= noise && Math.Abs(last) <= noise;
        Order = isExact ? double.NaN : OrderAt(values.Length - 1);
        bool converges = Order >= LeastOrder && double.IsFinite(Order);
        Value = converges ? values[^1] + (last / (Math.Pow(2, Order) - 1)) : values[^1];
        Uncertainty = Math.Max(noise, converges ? Math.Abs(Value - values[^1]) : Math.Abs(before) + Math.Abs(last));
        Warning = knownFlaw ?? (isExact ? AllAgree : Doubt(converges, methodOrder));
    }

    /// <summary>
    /// The quantity on each grid: the equation's own first, and then with the cells halved again and again.
    /// </summary>
    public IReadOnlyList<double> Values => _values.AsReadOnly();

    /// <summary>
    /// The value extrapolated to cells of no size. If the values do not converge, it is that of the finest grid.
    /// </summary>
    public double Value { get; }

    /// <summary>The error on the equation's own grid: its value less the extrapolated one.</summary>
    public double Error => _values[0] - Value;

    /// <summary>
    /// The size of the error on the finest grid, which is a cautious bound on that of <see cref="Value"/>.
    /// </summary>
    public double Uncertainty { get; }

    /// <summary>The order observed on the three finest grids; NaN if their values agree, or go up and down.</summary>
    public double Order { get; }

    /// <summary>Whether the order bears the estimate out.</summary>
    public bool IsReliable => Warning is null;

    /// <summary>Why the estimate cannot be trusted, and what to do; null if it can.</summary>
    public string? Warning { get; }

    /// <summary>The figures in one line, with any warning.</summary>
    public override string ToString() =>
        Invariant($"{Value:G8} ± {Uncertainty:G2}, order {Order:F2}, error on the given grid {Error:G2}. {Warning}")
            .TrimEnd();

    private double OrderAt(int finest) =>
        Math.Log2((_values[finest - 1] - _values[finest - 2]) / (_values[finest] - _values[finest - 1]));

    private string? Doubt(bool converges, int methodOrder)
    {
        const string Remedy = "Start from a finer grid, and put nodes at the place that is read and where data jump.";
        if (!converges)
        {
            return $"The values do not converge steadily, so the estimate cannot be trusted. {Remedy}";
        }

        int highest = methodOrder == 2 ? methodOrder : HighestOrder;
        bool isExpected = Order >= methodOrder - OrderMargin && Order <= highest + OrderMargin;
        bool isRepeated = _values.Length > 3 && Math.Abs(Order - OrderAt(_values.Length - 2)) <= OrderMargin / 2;
        return isExpected || isRepeated
            ? null
            : Invariant($"The observed order is {Order:F2} and not {methodOrder}, so the estimate cannot be trusted. ")
                + $"{Remedy} If a corner or a strong flow lowers the order, one more grid can confirm it.";
    }
}
