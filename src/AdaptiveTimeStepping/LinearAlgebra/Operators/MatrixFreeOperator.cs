namespace AdaptiveTimeStepping;

/// <summary>A matrix known only by its product with a vector. Its systems are solved by iteration.</summary>
public sealed class MatrixFreeOperator : LinearOperator
{
    private readonly Action<ReadOnlySpan<double>, Span<double>> _apply;
    private readonly double[] _diagonal;

    /// <summary>Wraps a callback, which must be linear and must not change with time.</summary>
    /// <param name="size">The number of rows and columns.</param>
    /// <param name="apply">
    /// Gets a vector, and a zeroed one to write the product to. Runs on several threads call it at once.
    /// </param>
    /// <param name="isSymmetric">Declares that the matrix equals its transpose, which allows a cheaper solver.</param>
    /// <param name="diagonal">The diagonal if it is known, for preconditioning. It is copied.</param>
    public MatrixFreeOperator(
        int size,
        Action<ReadOnlySpan<double>, Span<double>> apply,
        bool isSymmetric = false,
        ReadOnlySpan<double> diagonal = default
    )
        : base(size)
    {
        Require.Size(diagonal.Length, diagonal.IsEmpty ? 0 : size, nameof(diagonal));
        _apply = Require.NotNull(apply);
        _diagonal = Require.FiniteCopy(diagonal);
        IsSymmetric = isSymmetric;
    }

    /// <inheritdoc/>
    public override bool IsSymmetric { get; }

    /// <summary>The diagonal; empty if none was given.</summary>
    internal ReadOnlySpan<double> Diagonal => _diagonal;

    /// <inheritdoc/>
    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        CheckSizes(x, result);
        result.Clear();
        _apply(x, result);
    }
}
