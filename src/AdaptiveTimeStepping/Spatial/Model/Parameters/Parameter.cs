using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// A named number that goes wherever a <see cref="Coefficient"/> does. A run can give the derivatives of its results by
/// it, and a fit can find its value. It is immutable.
/// </summary>
/// <remarks>
/// It is followed through the algebra of coefficients. A lambda that reads its <see cref="Value"/> sees a plain number,
/// so give it to a lambda with <see cref="Coefficient.Of(Coefficient, Func{double, double})"/>.
/// </remarks>
public sealed class Parameter : Coefficient, IParameter
{
    /// <summary>A parameter with the value that runs use, and from which a fit starts.</summary>
    public Parameter(string name, double value)
        : base(Require.Finite(value))
    {
        Name = Require.NotNull(name);
        Value = value;
        Original = this;
        Parameters = [this];
    }

    /// <summary>Its name in messages and reports.</summary>
    public string Name { get; }

    /// <summary>Its value.</summary>
    public double Value { get; }

    /// <summary>The least value that a fit may give it. By default there is none.</summary>
    public double Minimum
    {
        get;
        init =>
            field =
                value <= Value
                    ? value
                    : throw Require.OutOfRange(nameof(Minimum), value, Invariant($"at most the value, {Value}"));
    } = double.NegativeInfinity;

    /// <summary>The greatest value that a fit may give it. By default there is none.</summary>
    public double Maximum
    {
        get;
        init =>
            field =
                value >= Value
                    ? value
                    : throw Require.OutOfRange(nameof(Maximum), value, Invariant($"at least the value, {Value}"));
    } = double.PositiveInfinity;

    /// <summary>
    /// The size of a change that alters the solution markedly. By default it is the magnitude of the value, or 1 if
    /// that is 0.
    /// </summary>
    public double? Scale
    {
        get;
        init => field = value is { } given ? Require.Positive(given, nameof(Scale)) : null;
    }

    /// <summary>The user's own object, of which this may be a copy with another value.</summary>
    internal Parameter Original { get; private init; }

    IParameter IParameter.Original => Original;

    /// <summary>The scale in force. A value that has been set to zero falls back on the original one.</summary>
    internal double UsedScale => Scale ?? Math.Abs(new[] { Value, Original.Value, 1 }.First(size => size != 0));

    /// <summary>The name and the value.</summary>
    public override string ToString() => Invariant($"{Name} = {Value}");

    /// <summary>The same parameter with another value, and with a scale unless the user has given one.</summary>
    internal Parameter At(double value, double? scale = null) =>
        new(Name, value) { Original = Original, Scale = Scale ?? scale };

    /// <summary>Whether a value keeps within the bounds. If its own does not, they no longer apply.</summary>
    internal bool Allows(double value) => IsWithinBounds(value) || !IsWithinBounds(Value);

    private bool IsWithinBounds(double value) => value >= Original.Minimum && value <= Original.Maximum;
}
