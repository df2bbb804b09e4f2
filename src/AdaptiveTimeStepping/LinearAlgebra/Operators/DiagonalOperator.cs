using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>A diagonal matrix, such as a lumped mass.</summary>
public sealed class DiagonalOperator : LinearOperator
{
    /// <summary>Copies the diagonal.</summary>
    public DiagonalOperator(ReadOnlySpan<double> diagonal)
        : base(diagonal.Length) => Entries = Require.FiniteCopy(diagonal);

    /// <summary>A zero matrix, for its owner to fill.</summary>
    internal DiagonalOperator(int size)
        : base(size) => Entries = new double[size];

    /// <summary>The entries on the diagonal.</summary>
    public ReadOnlySpan<double> Diagonal => Entries;

    /// <inheritdoc/>
    public override bool IsSymmetric => true;

    /// <inheritdoc/>
    public override bool HasEntries => true;

    internal double[] Entries { get; }

    /// <inheritdoc/>
    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        CheckSizes(x, result);
        TensorPrimitives.Multiply(Entries, x, result);
    }

    /// <inheritdoc/>
    public override void WriteEntries(IEntrySink sink)
    {
        Require.NotNull(sink);
        for (int i = 0; i < Size; i++)
        {
            sink.Add(i, i, Entries[i]);
        }
    }

    /// <inheritdoc/>
    public override bool HasSameEntries(LinearOperator other) =>
        other is DiagonalOperator that && Diagonal.SequenceEqual(that.Diagonal);

    internal static DiagonalOperator Identity(int size)
    {
        var identity = new DiagonalOperator(size);
        Array.Fill(identity.Entries, 1);
        return identity;
    }
}
