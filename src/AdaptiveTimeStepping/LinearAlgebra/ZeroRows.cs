namespace AdaptiveTimeStepping;

/// <summary>Finds the rows of a mass matrix that make their equations algebraic.</summary>
internal static class ZeroRows
{
    public static bool Exist(LinearOperator mass)
    {
        if (mass is TridiagonalOperator band)
        {
            for (int i = 0; i < band.Size; i++)
            {
                if (band.DiagonalAt(i) == 0)
                {
                    return true;
                }
            }
        }

        return mass is DiagonalOperator diagonal && diagonal.Diagonal.Contains(0);
    }
}
