using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>The small square matrix of one element, row by row, in a buffer that the next element uses again.</summary>
internal readonly ref struct DenseBlock
{
    /// <summary>The room that the largest needs.</summary>
    public const int MostEntries = ElementShape.MostNodes * ElementShape.MostNodes;

    /// <summary>A matrix of zeros.</summary>
    public DenseBlock(int size, Span<double> buffer)
    {
        Size = size;
        Entries = buffer[..(size * size)];
        Entries.Clear();
    }

    public int Size { get; }

    public Span<double> Entries { get; }

    public ref double this[int row, int column] => ref Entries[(row * Size) + column];

    public Span<double> Row(int row) => Entries.Slice(row * Size, Size);

    /// <summary>Adds factor · left · rightᵀ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddOuterProduct(double factor, scoped ReadOnlySpan<double> left, scoped ReadOnlySpan<double> right)
    {
        for (int i = 0; i < Size; i++)
        {
            double share = factor * left[i];
            Span<double> row = Row(i);
            for (int j = 0; j < row.Length; j++)
            {
                row[j] += share * right[j];
            }
        }
    }

    public void Transpose()
    {
        for (int row = 1; row < Size; row++)
        {
            for (int column = 0; column < row; column++)
            {
                (this[row, column], this[column, row]) = (this[column, row], this[row, column]);
            }
        }
    }

    /// <summary>Copies the upper triangle to the lower, so that the matrix is symmetric to the last bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Mirror()
    {
        for (int row = 1; row < Size; row++)
        {
            for (int column = 0; column < row; column++)
            {
                this[row, column] = this[column, row];
            }
        }
    }
}
