namespace AdaptiveTimeStepping;

/// <summary>
/// A share times a value, which is zero where the share is, even if the value is not defined there. So the law of one
/// material need not hold at the temperatures of another.
/// </summary>
internal sealed class Mask : Operation
{
    public override double Apply(ReadOnlySpan<double> arguments) => arguments[0] == 0 ? 0 : arguments[0] * arguments[1];

    public override void Apply(ReadOnlySpan<ArraySegment<double>> arguments, Span<double> result)
    {
        ReadOnlySpan<double> shares = arguments[0];
        ReadOnlySpan<double> values = arguments[1];
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = shares[i] == 0 ? 0 : shares[i] * values[i];
        }
    }

    // The share never depends on the solution.
    public override Formula Chain(Call call, int argument, Formula inner) => Of(call.Arguments[0], inner);
}
