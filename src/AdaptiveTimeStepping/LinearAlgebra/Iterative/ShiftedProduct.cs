using System.Numerics;
using System.Runtime.CompilerServices;
using static AdaptiveTimeStepping.VectorMath;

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
        bool isSolid = stiffness.Shape.Length == 3,
            isSymmetric = stiffness.IsSymmetric;
        int row = stiffness.Shape[0],
            plane = row * stiffness.Shape[1],
            reach = Math.Min(isSolid ? plane : row, stiffness.Size),
            i = reach;
        fixed (
            double* x = vector,
                y = result,
                masses = mass,
                sums = stiffness.ColumnSums,
                west = stiffness.Lower[0],
                east = stiffness.Upper[0],
                south = stiffness.Lower[1],
                north = stiffness.Upper[1],
                below = stiffness.Lower[^1],
                above = stiffness.Upper[^1]
        )
        {
            for (int last = stiffness.Size - reach - Vector<double>.Count; i <= last; i += Vector<double>.Count)
            {
                Vector<double> sum =
                    (((shift * Vector.Load(masses + i)) + Vector.Load(sums + i)) * Vector.Load(x + i))
                    + Outflow(west + i, east + i, x + i, 1, isSymmetric)
                    + Outflow(south + i, north + i, x + i, row, isSymmetric);
                (isSolid ? sum + Outflow(below + i, above + i, x + i, plane, isSymmetric) : sum).Store(y + i);
            }
        }

        ApplyAtEdge(shift, mass, stiffness, vector, 0, reach, result);
        ApplyAtEdge(shift, mass, stiffness, vector, i, stiffness.Size, result);
    }

    // As in StencilOperator, neighbours are subtracted before the large entries multiply them.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Vector<double> Outflow(double* lower, double* upper, double* x, nint stride, bool isSymmetric)
    {
        Vector<double> here = Vector.Load(x),
            before = Vector.Load(x - stride),
            link = Vector.Load(upper),
            linkBefore = Vector.Load(upper - stride);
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

        for (int axis = 0, stride = 1; axis < stiffness.Shape.Length; stride *= stiffness.Shape[axis++])
        {
            double[] lower = stiffness.Lower[axis],
                upper = stiffness.Upper[axis];
            double Flux(int i, int next) =>
                i < 0 || next >= x.Length ? 0 : (upper[i] * (x[next] - x[i])) + ((upper[i] - lower[i]) * x[i]);
            for (int i = from; i < to; i++)
            {
                result[i] += Flux(i, i + stride) - Flux(i - stride, i);
            }
        }
    }
}
