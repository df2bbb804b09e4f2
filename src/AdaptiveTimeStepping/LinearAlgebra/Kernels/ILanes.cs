namespace AdaptiveTimeStepping;

/// <summary>A SIMD register of doubles, so that a kernel is written once for every width.</summary>
/// <remarks>
/// The implementations are structs, so the JIT compiles each kernel once for each width, with these calls inlined. A
/// comparison gives a mask: all ones or all zeros in each lane. The default value is zero in every lane. Operations
/// that move values between lanes run from the lowest lane to the highest, or the other way if <c>backward</c>.
/// </remarks>
internal interface ILanes<T>
    where T : struct, ILanes<T>
{
    /// <summary>The number of lanes.</summary>
    static abstract int Count { get; }

    /// <summary>The value in the lowest lane.</summary>
    double First { get; }

    /// <summary>Whether a mask is set in every lane.</summary>
    bool IsAllSet { get; }

    static abstract T operator +(T x, T y);

    static abstract T operator -(T x, T y);

    static abstract T operator *(T x, T y);

    static abstract T operator /(T x, T y);

    static abstract T operator &(T x, T y);

    static abstract T operator ^(T x, T y);

    /// <summary>The value in every lane.</summary>
    static abstract T Broadcast(double value);

    /// <summary>An unchecked load.</summary>
    static abstract T Load(ref double source, nint index);

    /// <summary>An unchecked store.</summary>
    static abstract void Store(T value, ref double destination, nint index);

    /// <summary>x · y + z.</summary>
    static abstract T MultiplyAdd(T x, T y, T z);

    static abstract T Abs(T x);

    /// <summary>The larger value; unspecified for NaN.</summary>
    static abstract T Max(T x, T y);

    /// <summary>The smaller value; unspecified for NaN.</summary>
    static abstract T Min(T x, T y);

    static abstract T LessThan(T x, T y);

    /// <summary>The bits of x that are not set in the mask.</summary>
    static abstract T AndNot(T x, T mask);

    /// <summary>
    /// What each lane combines with at one level of Sklansky's prefix scan. In each group of 2 ·
    /// <paramref name="half"/> lanes, the later half receives the last lane of the earlier half, and the earlier half
    /// receives <paramref name="fill"/>. Four lanes (a, b, c, d) give (fill, a, fill, c) for a half of 1, and
    /// (fill, fill, b, b) for a half of 2.
    /// </summary>
    static abstract T ScanOperand(T x, T fill, int half, bool backward);

    /// <summary>The last lane, or the first if <paramref name="backward"/>, in every lane.</summary>
    static abstract T BroadcastLast(T x, bool backward);

    /// <summary>
    /// Moves each lane on by one, so that (a, b, c, d) gives (fill, a, b, c). <paramref name="fill"/> must have the
    /// same value in every lane.
    /// </summary>
    static abstract T ShiftIn(T x, T fill, bool backward);

    /// <summary>Rearranges consecutive rows so that lane j of the four registers holds rows 4j to 4j + 3.</summary>
    static abstract Tile<T> Deinterleave(Tile<T> rows);

    /// <summary>The inverse of <see cref="Deinterleave"/>.</summary>
    static abstract Tile<T> Interleave(Tile<T> lanes);
}
