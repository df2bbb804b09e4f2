using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// The derivative of an operation by one argument, from one more evaluation. Its own arguments are the operation's,
/// and then the operation's value. It remembers the size of the argument, so it belongs to one run.
/// </summary>
internal sealed class DifferenceQuotient(Operation operation, int argument) : Operation
{
    private double _largest;
    private ArraySegment<double>[] _moved = [];

    public override double Apply(ReadOnlySpan<double> arguments)
    {
        ArraySegment<double>[] single = [.. arguments.ToArray().Select(value => new ArraySegment<double>([value]))];
        double slope = 0;
        Apply(single, new Span<double>(ref slope));
        return slope;
    }

    public override void Apply(ReadOnlySpan<ArraySegment<double>> arguments, Span<double> result)
    {
        ReadOnlySpan<double> from = arguments[argument];
        _largest = double.MaxNumber(_largest, VectorMath.MaxMagnitude(from));
        Span<double> to = Move(arguments[..^1]);
        DifferenceStep.Add(from, _largest, to);
        operation.Apply(_moved, result);
        Entrywise.Subtract(result, arguments[^1], result);
        Entrywise.Subtract(to, from, to);
        TensorPrimitives.Divide(result, to, result);
    }

    /// <summary>
    /// Copies the list of arguments, and returns the room that takes the place of the one that moves.
    /// </summary>
    private Span<double> Move(ReadOnlySpan<ArraySegment<double>> arguments)
    {
        int count = arguments[argument].Count;
        if (_moved.Length == 0 || _moved[argument].Array!.Length < count)
        {
            _moved = new ArraySegment<double>[arguments.Length];
            _moved[argument] = new double[count];
        }

        double[] room = _moved[argument].Array!;
        arguments.CopyTo(_moved);
        _moved[argument] = new ArraySegment<double>(room, 0, count);
        return _moved[argument];
    }
}
