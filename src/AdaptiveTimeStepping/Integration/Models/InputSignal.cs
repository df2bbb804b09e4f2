namespace AdaptiveTimeStepping;

/// <summary>
/// One input of a <see cref="StateSpaceModel"/>: a number, a <see cref="TimeSeries"/> or a function of time. It is
/// immutable.
/// </summary>
public sealed class InputSignal
{
    private InputSignal(double value, Func<double, double>? function)
    {
        Value = value;
        Function = function;
    }

    /// <summary>The value, if there is no <see cref="Function"/>.</summary>
    internal double Value { get; }

    internal Func<double, double>? Function { get; }

    /// <summary>An input that does not change.</summary>
    public static implicit operator InputSignal(double value) => new(Require.Finite(value), null);

    /// <summary>A table, whose jumps and corners become breakpoints.</summary>
    public static implicit operator InputSignal(TimeSeries series) => OfTime(series);

    /// <summary>Any function of time.</summary>
    public static InputSignal OfTime(Func<double, double> function) => new(0, Require.NotNull(function));
}
