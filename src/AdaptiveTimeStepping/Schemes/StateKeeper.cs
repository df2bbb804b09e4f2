namespace AdaptiveTimeStepping;

/// <summary>Makes the copies that a solution keeps: whole states, or their outputs. It is linear, so it serves for the vectors of an interpolant too.</summary>
internal sealed class StateKeeper(int size, OutputMap? map = null)
{
    public int Size => size;

    public OutputMap? Map => map;

    /// <summary>Room for a state on its way to <see cref="Keep"/>.</summary>
    public double[] Scratch => field ??= new double[size];

    /// <summary>The memory of all the copies made.</summary>
    public long Bytes { get; private set; }

    public double[] Keep(ReadOnlySpan<double> vector) => Counted(map?.Apply(vector) ?? vector.ToArray());

    /// <summary>Like <see cref="Keep"/>, for an array that its owner will not write again.</summary>
    public double[] Share(double[] vector) => Counted(map?.Apply(vector) ?? vector);

    private double[] Counted(double[] copy)
    {
        Bytes += sizeof(double) * (long)copy.Length;
        return copy;
    }
}
