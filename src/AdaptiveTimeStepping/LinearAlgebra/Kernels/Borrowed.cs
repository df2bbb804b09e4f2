using System.Buffers;

namespace AdaptiveTimeStepping;

/// <summary>
/// An uninitialised vector from the shared pool. In set-up, touching fresh memory costs more than the arithmetic.
/// </summary>
internal readonly ref struct Borrowed(int size)
{
    private readonly double[] _array = ArrayPool<double>.Shared.Rent(size);

    public Span<double> Span => _array.AsSpan(0, size);

    public void Dispose() => ArrayPool<double>.Shared.Return(_array);
}
