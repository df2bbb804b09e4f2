using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace AdaptiveTimeStepping;

/// <summary>The direct solver for diagonal and tridiagonal matrices, periodic ones included.</summary>
/// <remarks>
/// Diagonally dominant matrices are factored and solved with the widest vectors that the processor has; others by LU
/// with partial pivoting. Values below 10⁻²⁹⁰ are taken as zero, which keeps decaying tails out of the slow subnormal
/// numbers.
/// </remarks>
public sealed class TridiagonalSolver : LinearSolver
{
    /// <summary>The width in bits of the vectors that the solver uses on this machine; 0 for scalar code.</summary>
    public static int VectorBits
    {
        get
        {
            if (Vector512.IsHardwareAccelerated)
            {
                return 512;
            }

            if (Vector256.IsHardwareAccelerated)
            {
                return 256;
            }

            return Vector128.IsHardwareAccelerated ? 128 : 0;
        }
    }

    /// <inheritdoc/>
    public override ShiftedSolver Create(LinearOperator mass, LinearOperator stiffness, InnerProduct innerProduct)
    {
        Require.NotNull(mass);
        Check(mass, mass.Size);
        Check(stiffness, mass.Size);
        return new TridiagonalFactors(mass.Size, VectorBits);
    }

    internal static bool Handles(LinearOperator matrix) => matrix is DiagonalOperator or TridiagonalOperator;

    internal static void Check(
        LinearOperator matrix,
        int size,
        [CallerArgumentExpression(nameof(matrix))] string name = ""
    )
    {
        Require.NotNull(matrix, name);
        if (!Handles(matrix))
        {
            throw new ArgumentException(
                $"{name} must be diagonal or tridiagonal, but is a {matrix.GetType().Name}.",
                name
            );
        }

        Require.Size(matrix.Size, size, name);
    }
}
