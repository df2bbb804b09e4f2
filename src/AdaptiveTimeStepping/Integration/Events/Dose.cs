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
        IsSum = true;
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

    /// <summary>The number of unknowns that it was made for; null if it calls the user back with any state.</summary>
    internal int? Size { get; init; }

    /// <summary>Whether it adds the same to any state.</summary>
    internal bool IsSum { get; private init; }

    /// <summary>The amount as a function of position, if it was made from an equation on a line.</summary>
    internal Func<double, double>? Profile { get; init; }

    /// <summary>Those of the data that it was made from, whose values it has taken for good.</summary>
    internal IParameter[] Parameters { get; init; } = [];

    /// <summary>The same for a larger state, in which its unknowns have the given places.</summary>
    internal Dose Within(int size, int[] places)
    {
        return new Dose(Time, Change)
        {
            Size = size,
            Parameters = Parameters,
            IsSum = IsSum,
        };

        void Change(Span<double> state)
        {
            double[] own = new double[places.Length];
            for (int i = 0; i < own.Length; i++)
            {
                own[i] = state[places[i]];
            }

            _change(own);
            for (int i = 0; i < own.Length; i++)
            {
                state[places[i]] = own[i];
            }
        }
    }

    /// <summary>The same at another time.</summary>
    internal Dose At(double time) => new(time, _change) { Size = Size, IsSum = IsSum };

    internal void Apply(Span<double> state) => _change(state);
}
