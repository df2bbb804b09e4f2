using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>The sums Σⱼ |aᵢⱼ| of the rows of a matrix, from which Gershgorin's bound follows.</summary>
internal static class RowSums
{
    /// <summary>Writes the sum of each row, or returns false for a stencil and where the entries are unknown.</summary>
    public static bool TryGetAbsoluteRowSums(this LinearOperator matrix, Span<double> sums)
    {
        switch (matrix)
        {
            case DiagonalOperator diagonal:
                TensorPrimitives.Abs(diagonal.Diagonal, sums);
                return true;
            case TridiagonalOperator band:
                OfBand(band, sums);
                return true;
            case SparseOperator sparse:
                OfSparse(sparse, sums);
                return true;
            case StencilOperator or { HasEntries: false }:
                return false;
            default:
                // Repeated entries may cancel, so they are added up before their magnitudes are taken.
                OfSparse(new SparseSum().Form([1], [matrix]), sums);
                return true;
        }
    }

    private static void OfBand(TridiagonalOperator band, Span<double> sums)
    {
        for (int i = 0; i < band.Size; i++)
        {
            sums[i] = Math.Abs(band.Lower[band.Before(i)]) + Math.Abs(band.DiagonalAt(i)) + Math.Abs(band.Upper[i]);
        }
    }

    private static void OfSparse(SparseOperator matrix, Span<double> sums)
    {
        ReadOnlySpan<int> starts = matrix.RowStarts;
        ReadOnlySpan<double> values = matrix.Values;
        for (int row = 0; row < matrix.Size; row++)
        {
            double sum = 0;
            for (int k = starts[row]; k < starts[row + 1]; k++)
            {
                sum += Math.Abs(values[k]);
            }

            sums[row] = sum;
        }
    }
}
