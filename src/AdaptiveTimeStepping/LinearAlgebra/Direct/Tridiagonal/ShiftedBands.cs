using System.Runtime.CompilerServices;
using static System.Runtime.InteropServices.MemoryMarshal;

namespace AdaptiveTimeStepping;

/// <summary>
/// The entries of a tridiagonal σM + A, formed as they are read. As in <see cref="TridiagonalOperator"/>, column sums
/// stand in place of the diagonal, and the last entry of each off-diagonal band is a corner, zero unless periodic.
/// </summary>
/// <remarks>The generic methods read a whole tile of rows, unchecked, and return it deinterleaved.</remarks>
internal readonly struct ShiftedBands
{
    private readonly double _shift;
    private readonly double[] _massSums;
    private readonly double[] _stiffnessSums;

    // These are null for a diagonal matrix.
    private readonly double[]? _massLower;
    private readonly double[]? _massUpper;
    private readonly double[]? _stiffnessLower;
    private readonly double[]? _stiffnessUpper;

    public ShiftedBands(double shift, LinearOperator mass, LinearOperator stiffness)
    {
        var massBands = mass as TridiagonalOperator;
        var stiffnessBands = stiffness as TridiagonalOperator;
        _shift = shift;
        _massLower = massBands?.Lower;
        _massUpper = massBands?.Upper;
        _massSums = massBands?.ColumnSums ?? ((DiagonalOperator)mass).Entries;
        _stiffnessLower = stiffnessBands?.Lower;
        _stiffnessUpper = stiffnessBands?.Upper;
        _stiffnessSums = stiffnessBands?.ColumnSums ?? ((DiagonalOperator)stiffness).Entries;
        IsSymmetric = mass.IsSymmetric && stiffness.IsSymmetric;
        bool hasCorners = massBands?.IsPeriodic == true || stiffnessBands?.IsPeriodic == true;
        IsPeriodic = hasCorners && mass.Size > 0;
    }

    private ShiftedBands(in ShiftedBands transpose, double[] massSums, double[] stiffnessSums)
    {
        this = transpose;
        (_massLower, _massUpper) = (_massUpper, _massLower);
        (_stiffnessLower, _stiffnessUpper) = (_stiffnessUpper, _stiffnessLower);
        _massSums = massSums;
        _stiffnessSums = stiffnessSums;
    }

    public bool IsSymmetric { get; }

    public bool IsPeriodic { get; }

    /// <summary>
    /// The diagonal less the magnitudes of the column's other two entries. It is exact if those are not positive.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Excess<T>(T columnSum, T below, T above)
        where T : struct, ILanes<T> => columnSum - (below + T.Abs(below) + (above + T.Abs(above)));

    /// <summary>The transpose, given the row sums of M and A.</summary>
    public ShiftedBands Transpose(double[] massSums, double[] stiffnessSums) => new(this, massSums, stiffnessSums);

    /// <summary>Entry (i + 1, i).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Lower(int i) => Combine(_massLower, _stiffnessLower, i);

    /// <summary>Entry (i, i + 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Upper(int i) => Combine(_massUpper, _stiffnessUpper, i);

    /// <summary>Entry (i − 1, i), or for the first column the corner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Above(int i) => Upper((i == 0 ? _massSums.Length : i) - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ColumnSum(int i) => Combine(_massSums, _stiffnessSums, i);

    /// <summary>Σ columnSumᵢ · xᵢ over the length of x.</summary>
    public double DotColumnSums(ReadOnlySpan<double> x) =>
        (_shift * VectorMath.LocalDot(x, _massSums)) + VectorMath.LocalDot(x, _stiffnessSums);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tile<T> Lower<T>(nint i)
        where T : struct, ILanes<T> => Combine<T>(_massLower, _stiffnessLower, i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tile<T> Upper<T>(nint i)
        where T : struct, ILanes<T> => Combine<T>(_massUpper, _stiffnessUpper, i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tile<T> ColumnSums<T>(nint i)
        where T : struct, ILanes<T> => Combine<T>(_massSums, _stiffnessSums, i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Combine(double[]? mass, double[]? stiffness, int i)
    {
        if (mass is null)
        {
            return stiffness?[i] ?? 0;
        }

        return double.MultiplyAddEstimate(_shift, mass[i], stiffness?[i] ?? 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Tile<T> Combine<T>(double[]? mass, double[]? stiffness, nint i)
        where T : struct, ILanes<T>
    {
        Tile<T> entries = stiffness is null ? default : new(ref GetArrayDataReference(stiffness), i);
        if (mass is not null)
        {
            var masses = new Tile<T>(ref GetArrayDataReference(mass), i);
            T shift = T.Broadcast(_shift);
            entries = new(
                T.MultiplyAdd(shift, masses.A, entries.A),
                T.MultiplyAdd(shift, masses.B, entries.B),
                T.MultiplyAdd(shift, masses.C, entries.C),
                T.MultiplyAdd(shift, masses.D, entries.D)
            );
        }

        return T.Deinterleave(entries);
    }
}
