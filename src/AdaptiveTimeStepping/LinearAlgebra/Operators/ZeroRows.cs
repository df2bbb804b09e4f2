using System.Buffers;

namespace AdaptiveTimeStepping;

/// <summary>Finds the rows of a mass matrix that make their equations algebraic.</summary>
internal static class ZeroRows
{
    // Knuth's linear congruential generator.
    private const ulong Multiplier = 6364136223846793005;
    private const ulong Increment = 1442695040888963407;

    public static bool Exist(LinearOperator mass) =>
        mass switch
        {
            DiagonalOperator diagonal => diagonal.Diagonal.Contains(0),
            TridiagonalOperator band => HasZeroOnDiagonal(band),
            _ => ProductHasZero(mass),
        };

    private static bool HasZeroOnDiagonal(TridiagonalOperator band)
    {
        for (int i = 0; i < band.Size; i++)
        {
            if (band.DiagonalAt(i) == 0)
            {
                return true;
            }
        }

        return false;
    }

    // The probe is positive and follows no pattern, so that only a zero row gives exactly zero.
    private static bool ProductHasZero(LinearOperator mass)
    {
        double[] storage = ArrayPool<double>.Shared.Rent(2 * mass.Size);
        Span<double> probe = storage.AsSpan(0, mass.Size);
        Span<double> product = storage.AsSpan(mass.Size, mass.Size);
        ulong state = 1;
        foreach (ref double value in probe)
        {
            // The top 52 bits of the state give a number from 1 to 2.
            state = (state * Multiplier) + Increment;
            value = 1 + ((state >> 12) * VectorMath.Epsilon);
        }

        mass.Apply(probe, product);
        bool hasZero = product.Contains(0);
        ArrayPool<double>.Shared.Return(storage);
        return hasZero;
    }
}
