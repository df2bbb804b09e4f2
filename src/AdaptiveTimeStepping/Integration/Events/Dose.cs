namespace AdaptiveTimeStepping;

/// <summary>
/// A jump of the state at a given time. The solution at that very time is the one before the jump. It is immutable.
/// </summary>
public sealed class Dose
{
    private readonly Action<Span<double>> _change;

    /// <summary>Adds a vector to the state.</summary>
    public Dose(double time, ReadOnlySpan<double> amount)
    {
        double[] copy = Require.FiniteCopy(amount);
        Time = Require.Finite(time);
        Size = copy.Length;
        _change = state => VectorMath.AddScaled(1, copy, state);
    }

    /// <summary>Changes the state in any way.</summary>
    public Dose(double time, Action<Span<double>> change)
    {
        Time = Require.Finite(time);
        _change = Require.NotNull(change);
    }

    /// <summary>When the state jumps.</summary>
    public double Time { get; }

    /// <summary>The length of the vector that it adds; null if it calls the user back.</summary>
    internal int? Size { get; }

    /// <summary>The amount as a function of position, if it was made from an equation on a line.</summary>
    internal Func<double, double>? Profile { get; init; }

    internal void Apply(Span<double> state) => _change(state);
}
