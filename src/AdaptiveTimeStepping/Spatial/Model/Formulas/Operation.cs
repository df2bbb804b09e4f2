namespace AdaptiveTimeStepping;

/// <summary>A function that a <see cref="Formula"/> can call: its value, its vector form and its derivatives.</summary>
internal abstract class Operation
{
    /// <summary>The formula that applies it, or the number that results if all its arguments are numbers.</summary>
    public Formula Of(params Formula[] arguments) =>
        Array.TrueForAll(arguments, argument => argument is Number)
            ? Apply(Array.ConvertAll(arguments, argument => ((Number)argument).Value))
            : new Call(this, arguments);

    public abstract double Apply(ReadOnlySpan<double> arguments);

    /// <summary>Applies it at many sites. Each argument has a value for each.</summary>
    public virtual void Apply(ReadOnlySpan<ArraySegment<double>> arguments, Span<double> result)
    {
        Span<double> values = stackalloc double[arguments.Length];
        for (int i = 0; i < result.Length; i++)
        {
            for (int j = 0; j < values.Length; j++)
            {
                values[j] = arguments[j][i];
            }

            result[i] = Apply(values);
        }
    }

    /// <summary>One argument's term in the chain rule, given the derivative of that argument.</summary>
    public virtual Formula Chain(Call call, int argument, Formula inner) => Partial(call, argument) * inner;

    /// <summary>The derivative of a call of it by one argument. By default it is a difference quotient.</summary>
    public virtual Formula Partial(Call call, int argument) =>
        new DifferenceQuotient(this, argument).Of([.. call.Arguments, call]);
}
