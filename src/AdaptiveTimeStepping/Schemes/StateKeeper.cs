namespace AdaptiveTimeStepping;

/// <summary>Makes the copies that a solution keeps.</summary>
internal sealed class StateKeeper(int size)
{
    public int Size => size;

    /// <summary>Room for a state on its way to <see cref="Keep"/>.</summary>
    public double[] Scratch => field ??= new double[size];

    public double[] Keep(ReadOnlySpan<double> vector)
    {
        double[] copy = GC.AllocateUninitializedArray<double>(size);
        vector.CopyTo(copy);
        return copy;
    }
}
