using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping;

/// <summary>The entries of σM + A in the layout of <see cref="TridiagonalOperator"/>, formed as they are read. Reads are unchecked.</summary>
internal readonly struct ShiftedBands
{
    private readonly double[] _massSums, _stiffnessSums;
    private readonly double[]? _massLower, _massUpper, _stiffnessLower, _stiffnessUpper;

    public ShiftedBands(double shift, LinearOperator mass, LinearOperator stiffness)
    {
        TridiagonalOperator? m = mass as TridiagonalOperator, a = stiffness as TridiagonalOperator;
        Shift = shift;
        (_massLower, _massUpper, _massSums) = (m?.Lower, m?.Upper, m?.ColumnSums ?? ((DiagonalOperator)mass).Entries);
        (_stiffnessLower, _stiffnessUpper, _stiffnessSums) = (a?.Lower, a?.Upper, a?.ColumnSums ?? ((DiagonalOperator)stiffness).Entries);
        IsSymmetric = mass.IsSymmetric && stiffness.IsSymmetric;
        IsPeriodic = mass.Size > 0 && (m?.IsPeriodic == true || a?.IsPeriodic == true);
    }

    public double Shift { get; }

    public int Size => _massSums.Length;

    public bool IsSymmetric { get; }

    public bool IsPeriodic { get; }

    public double Lower(int i) => Lower<OneLane>(i, new(Shift)).First;

    public double Upper(int i) => Upper<OneLane>(i, new(Shift)).First;

    public double Sum(int i) => Sum<OneLane>(i, new(Shift)).First;

    public int Before(int i) => (i == 0 ? Size : i) - 1;

    /// <summary>Σ columnSumᵢ · xᵢ over the length of x.</summary>
    public double DotSums(ReadOnlySpan<double> x) => (Shift * VectorMath.LocalDot(x, _massSums)) + VectorMath.LocalDot(x, _stiffnessSums);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Lower<T>(nint i, T shift)
        where T : struct, ILanes<T> => Combine(shift, _massLower, _stiffnessLower, i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Upper<T>(nint i, T shift)
        where T : struct, ILanes<T> => Combine(shift, _massUpper, _stiffnessUpper, i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Sum<T>(nint i, T shift)
        where T : struct, ILanes<T> => T.MultiplyAdd(shift, Load<T>(_massSums, i), Load<T>(_stiffnessSums, i));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Combine<T>(T shift, double[]? mass, double[]? stiffness, nint i)
        where T : struct, ILanes<T>
    {
        T entry = stiffness is null ? T.Of(0) : Load<T>(stiffness, i);
        return mass is null ? entry : T.MultiplyAdd(shift, Load<T>(mass, i), entry);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Load<T>(double[] band, nint i)
        where T : struct, ILanes<T> => T.Load(ref MemoryMarshal.GetArrayDataReference(band), i);
}
