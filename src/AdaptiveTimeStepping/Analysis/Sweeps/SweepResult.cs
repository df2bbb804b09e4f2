namespace AdaptiveTimeStepping;

/// <summary>How one case of a <see cref="Sweep"/> ended.</summary>
public sealed class SweepResult<T>
{
    private readonly T? _value;

    internal SweepResult(T? value, Exception? error)
    {
        _value = value;
        Error = error;
    }

    /// <summary>
    /// What the case threw, or null if it succeeded. A cancelled case has an <see cref="OperationCanceledException"/>.
    /// </summary>
    public Exception? Error { get; }

    /// <summary>What the case returned.</summary>
    /// <exception cref="InvalidOperationException">The case did not succeed.</exception>
    public T Value =>
        Error is null ? _value! : throw new InvalidOperationException($"The case has no value: {Error.Message}", Error);
}
