namespace AdaptiveTimeStepping;

/// <summary>A register of doubles, so that a kernel is written once for every width. A comparison gives a mask of all ones or all zeros in each lane.</summary>
internal interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    double First { get; }

    /// <summary>Whether a mask is set in every lane.</summary>
    bool All { get; }

    static abstract T operator +(T x, T y);

    static abstract T operator -(T x, T y);

    static abstract T operator *(T x, T y);

    static abstract T operator /(T x, T y);

    static abstract T operator &(T x, T y);

    static abstract T operator ^(T x, T y);

    static abstract T Of(double value);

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

    static abstract T Less(T x, T y);

    /// <summary>The bits of x that are not set in the mask.</summary>
    static abstract T Except(T x, T mask);

    /// <summary>
    /// One level of Sklansky's prefix scan. In each group of 2 · <paramref name="half"/> lanes, the later half receives the last
    /// lane of the earlier half, which receives <paramref name="fill"/>. Later means lower if <paramref name="backward"/>.
    /// </summary>
    static abstract T Spread(T x, T fill, int half, bool backward);

    /// <summary>The last lane, or the first if <paramref name="backward"/>, in every lane.</summary>
    static abstract T Last(T x, bool backward);

    /// <summary>Moves each lane on by one. The lane left empty takes the value that <paramref name="fill"/> has in every lane.</summary>
    static abstract T ShiftIn(T x, T fill, bool backward);

    /// <summary>Rearranges consecutive rows so that lane j of the four registers holds rows 4j to 4j + 3.</summary>
    static abstract Tile<T> Deal(Tile<T> rows);

    /// <summary>The inverse of <see cref="Deal"/>.</summary>
    static abstract Tile<T> Collect(Tile<T> lanes);
}
