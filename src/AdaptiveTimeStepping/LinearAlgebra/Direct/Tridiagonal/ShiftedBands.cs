using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping;

/// <summary>The entries of σM + A in the layout of <see cref="TridiagonalOperator"/>, formed as they are read. Tiles come dealt, and are read unchecked.</summary>
internal readonly struct ShiftedBands
{
    private readonly double[] _massSums,
        _stiffnessSums;
    private readonly double[]? _massLower,
        _massUpper,
        _stiffnessLower,
        _stiffnessUpper;

    public ShiftedBands(double shift, LinearOperator mass, LinearOperator stiffness)
    {
        TridiagonalOperator? m = mass as TridiagonalOperator,
            a = stiffness as TridiagonalOperator;
        Shift = shift;
        (_massLower, _massUpper, _massSums) = (m?.Lower, m?.Upper, m?.ColumnSums ?? ((DiagonalOperator)mass).Entries);
        (_stiffnessLower, _stiffnessUpper, _stiffnessSums) = (
            a?.Lower,
            a?.Upper,
            a?.ColumnSums ?? ((DiagonalOperator)stiffness).Entries
        );
        IsSymmetric = mass.IsSymmetric && stiffness.IsSymmetric;
        IsPeriodic = mass.Size > 0 && (m?.IsPeriodic == true || a?.IsPeriodic == true);
    }

    public double Shift { get; }

    public int Size => _massSums.Length;

    public bool IsSymmetric { get; }

    public bool IsPeriodic { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Lower(int i) => Combine(_massLower, _stiffnessLower, i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Upper(int i) => Combine(_massUpper, _stiffnessUpper, i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum(int i) => Combine(_massSums, _stiffnessSums, i);

    /// <summary>The diagonal less the magnitudes of the column's other two entries. Exact if those are not positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Excess<T>(T sum, T below, T above)
        where T : struct, ILanes<T> => sum - (below + T.Abs(below) + (above + T.Abs(above)));

    public int Before(int i) => (i == 0 ? Size : i) - 1;

    /// <summary>Σ columnSumᵢ · xᵢ over the length of x.</summary>
    public double DotSums(ReadOnlySpan<double> x) =>
        (Shift * VectorMath.LocalDot(x, _massSums)) + VectorMath.LocalDot(x, _stiffnessSums);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tile<T> Lower<T>(nint i)
        where T : struct, ILanes<T> => Combine<T>(_massLower, _stiffnessLower, i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tile<T> Upper<T>(nint i)
        where T : struct, ILanes<T> => Combine<T>(_massUpper, _stiffnessUpper, i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tile<T> Sums<T>(nint i)
        where T : struct, ILanes<T> => Combine<T>(_massSums, _stiffnessSums, i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Combine(double[]? mass, double[]? stiffness, int i) =>
        mass is null ? stiffness?[i] ?? 0 : double.MultiplyAddEstimate(Shift, mass[i], stiffness?[i] ?? 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Tile<T> Combine<T>(double[]? mass, double[]? stiffness, nint i)
        where T : struct, ILanes<T>
    {
        Tile<T> x = stiffness is null ? default : new(ref MemoryMarshal.GetArrayDataReference(stiffness), i);
        if (mass is not null)
        {
            var m = new Tile<T>(ref MemoryMarshal.GetArrayDataReference(mass), i);
            T shift = T.Of(Shift);
            x = new(
                T.MultiplyAdd(shift, m.A, x.A),
                T.MultiplyAdd(shift, m.B, x.B),
                T.MultiplyAdd(shift, m.C, x.C),
                T.MultiplyAdd(shift, m.D, x.D)
            );
        }

        return T.Deal(x);
    }
}
