namespace AdaptiveTimeStepping;

/// <summary>A function of several arguments of which only the values are known.</summary>
internal sealed class Lambda(Func<ReadOnlySpan<double>, double> function) : Operation
{
    public override double Apply(ReadOnlySpan<double> arguments) => function(arguments);
}

/// <summary>The same for one argument, which is the usual case and needs no packing.</summary>
internal sealed class UnaryLambda(Func<double, double> function) : Operation
{
    public override double Apply(ReadOnlySpan<double> arguments) => function(arguments[0]);

    public override void Apply(ReadOnlySpan<ArraySegment<double>> arguments, Span<double> result)
    {
        ReadOnlySpan<double> values = arguments[0];
        for (int i = 0; i < values.Length; i++)
        {
            result[i] = function(values[i]);
        }
    }
}
