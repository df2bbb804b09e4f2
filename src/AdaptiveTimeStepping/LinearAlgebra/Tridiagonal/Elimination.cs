using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping;

/// <summary>One pass of Gaussian elimination without pivoting, which yields reciprocal pivots and the multipliers of both sweeps.</summary>
/// <remarks>
/// In column i let a and c be the magnitudes below and above the diagonal, and e the diagonal's excess over them. The pivot is
/// dᵢ = sᵢ + a with sᵢ = e + c tᵢ₋₁ and tᵢ = sᵢ / dᵢ, so nothing is subtracted (after Grassmann, Taksar and Heyman).
/// With t = p / q each row is a 2 × 2 matrix acting on (p, q), and a register of rows is a prefix product of such matrices.
/// </remarks>
internal ref struct Elimination(ShiftedBands bands, Span<double> forward, Span<double> backward, Span<double> reciprocals)
{
    private const double Negligible = 1e-305;
    private readonly ShiftedBands _bands = bands;
    private readonly Span<double> _forward = forward, _backward = backward, _reciprocals = reciprocals;
    private double _fraction = 1;

    /// <summary>Whether no column so far has a negative excess.</summary>
    public bool IsDominant { get; private set; } = true;

    /// <summary>Whether elimination stopped at a column of zeros, which no pivoting can mend.</summary>
    public bool IsSingular { get; private set; }

    /// <summary>The largest magnitude of a multiplier.</summary>
    public double Largest { get; private set; }

    /// <summary>The smallest magnitude of a multiplier that is not zero, or 1.</summary>
    public double Smallest { get; private set; } = 1;

    /// <summary>The diagonal less the magnitudes of the column's other two entries. Exact if those are not positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Excess<T>(T sum, T below, T above)
        where T : struct, ILanes<T> => sum - (below + T.Abs(below) + (above + T.Abs(above)));

    /// <summary>Eliminates every row. False unless the matrix is diagonally dominant under some scaling, which makes that stable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Run<T>()
        where T : struct, ILanes<T>
    {
        // Single rows take the first, the last few, and any register that the scan declines.
        int rows = _reciprocals.Length;
        for (int i = 0; i < rows;)
        {
            int end = T.Count == 1 ? rows : Math.Min(i == 0 ? 1 : i + T.Count, rows);
            if (Advance<OneLane>(i, end) < end)
            {
                return false;
            }

            i = Advance<T>(end, rows);
        }

        return double.IsFinite(Largest);
    }

    /// <summary>Composes each lane's matrix [pp pq; qp qq] with the product of the lanes before it, for one level of the scan.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Compose<T>(ref T pp, ref T pq, ref T qp, ref T qq, int half)
        where T : struct, ILanes<T>
    {
        T a = T.Spread(pp, T.Of(1), half, false), b = T.Spread(pq, T.Of(0), half, false);
        T c = T.Spread(qp, T.Of(0), half, false), d = T.Spread(qq, T.Of(1), half, false);
        T top = T.MultiplyAdd(pp, a, pq * c), bottom = T.MultiplyAdd(qp, a, qq * c);
        pq = T.MultiplyAdd(pp, b, pq * d);
        qq = T.MultiplyAdd(qp, b, qq * d);
        pp = top;
        qp = bottom;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Multiplier<T>(T entry, T reciprocal, ref T largest, ref T negatedSmallest)
        where T : struct, ILanes<T>
    {
        T multiplier = (T.Of(0) - entry) * reciprocal, size = T.Abs(multiplier), negligible = T.Less(size, T.Of(Negligible));
        largest = T.Max(largest, size);
        negatedSmallest = T.Max(negatedSmallest, (negligible & T.Of(-1)) - size);
        return T.Except(multiplier, negligible);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Greatest<T>(T x)
        where T : struct, ILanes<T>
    {
        x = T.Count > 1 ? T.Max(x, T.Spread(x, x, 1, true)) : x;
        x = T.Count > 2 ? T.Max(x, T.Spread(x, x, 2, true)) : x;
        return (T.Count > 4 ? T.Max(x, T.Spread(x, x, 4, true)) : x).First;
    }

    /// <summary>Eliminates whole registers of rows for as long as that is safe, and returns the first row left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Advance<T>(int start, int end)
        where T : struct, ILanes<T>
    {
        ShiftedBands bands = _bands;
        ref double forward = ref MemoryMarshal.GetReference(_forward);
        ref double backward = ref MemoryMarshal.GetReference(_backward);
        ref double reciprocals = ref MemoryMarshal.GetReference(_reciprocals);
        T shift = T.Of(bands.Shift), carry = T.Of(_fraction), largest = T.Of(Largest), negatedSmallest = T.Of(-Smallest);
        nint i = start;
        for (; i <= end - T.Count; i += T.Count)
        {
            T below = bands.Lower(i, shift), above = bands.Upper(T.Count == 1 && i == 0 ? bands.Size - 1 : i - 1, shift);
            T a = T.Abs(below), c = T.Abs(above), e = Excess(bands.Sum(i, shift), below, above);
            T pp = c, pq = e, qp = c, qq = e + a, right = below;
            if (!bands.IsSymmetric)
            {
                // Opposite signs across the diagonal add to the next pivot: t = (s + 2a) / d.
                right = bands.Upper(i, shift);
                pq += (T.Less(T.Of(0), below) ^ T.Less(T.Of(0), right)) & (a + a);
            }

            if (T.Count > 1)
            {
                // The complement of the diagonal's exponent is a power of two that brings it into [2, 4).
                T scale = T.Except(T.Of(double.PositiveInfinity), qq + c);
                pp = qp = c * scale;
                pq *= scale;
                qq *= scale;
                Compose(ref pp, ref pq, ref qp, ref qq, 1);
            }

            if (T.Count > 2)
            {
                Compose(ref pp, ref pq, ref qp, ref qq, 2);
            }

            if (T.Count > 4)
            {
                Compose(ref pp, ref pq, ref qp, ref qq, 4);
            }

            T p = T.MultiplyAdd(pp, carry, pq), q = T.MultiplyAdd(qp, carry, qq), t = p / q;
            T pivot = T.MultiplyAdd(c, T.ShiftIn(t, carry), e) + a, reciprocal = T.Of(1) / pivot;
            if (T.Count == 1)
            {
                IsDominant &= e.First >= 0;
                if (!(reciprocal.First > 0 && double.IsFinite(reciprocal.First) && t.First < 4))
                {
                    IsSingular = pivot.First == 0 && a.First == 0;
                    break;
                }
            }
            else
            {
                // The scan is accurate only if no term is negative and no product has underflowed.
                T sound = T.Less(T.Of(1e-60), q) & T.Less(T.Of(Negligible), pivot) & T.Less(p, T.Of(double.PositiveInfinity));
                sound = T.Except(T.Except(sound, T.Less(e, T.Of(0))), T.Less(carry, T.Of(0)));
                if (!T.Except(sound, T.Less(p, T.Of(Negligible)) & T.Less(T.Of(0), e)).All)
                {
                    break;
                }
            }

            carry = T.Last(t, false);
            T.Store(reciprocal, ref reciprocals, i);
            T.Store(Multiplier(below, reciprocal, ref largest, ref negatedSmallest), ref forward, i);
            if (!bands.IsSymmetric)
            {
                T.Store(Multiplier(right, reciprocal, ref largest, ref negatedSmallest), ref backward, i);
            }
        }

        _fraction = carry.First;
        Largest = Greatest(largest);
        Smallest = -Greatest(negatedSmallest);
        return (int)i;
    }
}
