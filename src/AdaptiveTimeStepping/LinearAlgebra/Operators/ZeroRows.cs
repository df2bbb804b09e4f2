namespace AdaptiveTimeStepping;

/// <summary>Finds the rows of a mass matrix that make their equations algebraic.</summary>
internal static class ZeroRows
{
    public static bool Exist(LinearOperator mass) =>
        mass switch
        {
            DiagonalOperator diagonal => diagonal.Diagonal.Contains(0),
            TridiagonalOperator band => HasZeroOnDiagonal(band),
            _ => ProductHasZero(mass),
        };

    /// <summary>Writes a vector that is zero in those rows, and in no others.</summary>
    public static void Mark(LinearOperator mass, Span<double> marks)
    {
        // The probe is positive and follows no pattern, so that only a zero row gives exactly zero.
        using var probe = new Borrowed(mass.Size);
        for (int i = 0; i < mass.Size; i++)
        {
            probe.Span[i] = 1 + Math.Abs(RandomSigns.Uneven(i));
        }

        mass.Apply(probe.Span, marks);
    }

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

    private static bool ProductHasZero(LinearOperator mass)
    {
        using var product = new Borrowed(mass.Size);
        Mark(mass, product.Span);
        return product.Span.Contains(0);
    }
}
