using System.Numerics;
using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>(σM + A) x for a diagonal M and a stencil with no periodic axis, in one pass over memory.</summary>
internal static class ShiftedProduct
{
    public static bool Handles(StencilOperator stiffness) =>
        stiffness.Shape.Length is 2 or 3 && !stiffness.Periodic.AsSpan().Contains(true);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe void Apply(
        double shift,
        double[] mass,
        StencilOperator stiffness,
        double[] vector,
        double[] result
    )
    {
        bool isSolid = stiffness.Shape.Length == 3;
        bool isSymmetric = stiffness.IsSymmetric;
        int row = stiffness.Shape[0];
        int plane = row * stiffness.Shape[1];

        // Points nearer than this to either end of the arrays have a neighbour outside them.
        int reach = Math.Min(isSolid ? plane : row, stiffness.Size);
        int last = stiffness.Size - reach - Vector<double>.Count;
        int i = reach;
        fixed (double* x = vector)
        fixed (double* y = result)
        fixed (double* masses = mass)
        fixed (double* sums = stiffness.ColumnSums)
        fixed (double* lowerX = stiffness.Lower[0])
        fixed (double* upperX = stiffness.Upper[0])
        fixed (double* lowerY = stiffness.Lower[1])
        fixed (double* upperY = stiffness.Upper[1])
        fixed (double* lowerZ = stiffness.Lower[^1])
        fixed (double* upperZ = stiffness.Upper[^1])
        {
            for (; i <= last; i += Vector<double>.Count)
            {
                Vector<double> sum = ((shift * Vector.Load(masses + i)) + Vector.Load(sums + i)) * Vector.Load(x + i);
                sum += Outflow(lowerX + i, upperX + i, x + i, 1, isSymmetric);
                sum += Outflow(lowerY + i, upperY + i, x + i, row, isSymmetric);
                if (isSolid)
                {
                    sum += Outflow(lowerZ + i, upperZ + i, x + i, plane, isSymmetric);
                }

                sum.Store(y + i);
            }
        }

        ApplyAtEdge(shift, mass, stiffness, vector, 0, reach, result);
        ApplyAtEdge(shift, mass, stiffness, vector, i, stiffness.Size, result);
    }

    // As in StencilOperator, neighbours are subtracted before the large entries multiply them.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Vector<double> Outflow(double* lower, double* upper, double* x, nint stride, bool isSymmetric)
    {
        Vector<double> here = Vector.Load(x);
        Vector<double> before = Vector.Load(x - stride);
        Vector<double> link = Vector.Load(upper);
        Vector<double> linkBefore = Vector.Load(upper - stride);
        Vector<double> net = (link * (Vector.Load(x + stride) - here)) - (linkBefore * (here - before));
        return isSymmetric
            ? net
            : net + (((link - Vector.Load(lower)) * here) - ((linkBefore - Vector.Load(lower - stride)) * before));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ApplyAtEdge(
        double shift,
        double[] mass,
        StencilOperator stiffness,
        double[] x,
        int from,
        int to,
        double[] result
    )
    {
        for (int i = from; i < to; i++)
        {
            result[i] = ((shift * mass[i]) + stiffness.ColumnSums[i]) * x[i];
        }

        int stride = 1;
        for (int axis = 0; axis < stiffness.Shape.Length; axis++)
        {
            double[] lower = stiffness.Lower[axis];
            double[] upper = stiffness.Upper[axis];
            for (int i = from; i < to; i++)
            {
                result[i] += Flux(lower, upper, x, i, i + stride) - Flux(lower, upper, x, i - stride, i);
            }

            stride *= stiffness.Shape[axis];
        }
    }

    /// <summary>The flux from point i to the next along an axis; zero if either lies outside the arrays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Flux(double[] lower, double[] upper, double[] x, int i, int next) =>
        i < 0 || next >= x.Length ? 0 : (upper[i] * (x[next] - x[i])) + ((upper[i] - lower[i]) * x[i]);
}
