namespace AdaptiveTimeStepping;

/// <summary>Makes the copies that a solution keeps: whole states, or their outputs. It is linear, so it serves for the vectors of an interpolant too.</summary>
public sealed class StateKeeper
{
    internal StateKeeper(int size, OutputMap? map = null) => (Size, Map) = (size, map);

    internal int Size { get; }

    internal OutputMap? Map { get; }

    /// <summary>Room for a state on its way to <see cref="Keep"/>.</summary>
    internal double[] Scratch => field ??= new double[Size];

    /// <summary>The memory of all the copies made.</summary>
    internal long Bytes { get; private set; }

    /// <summary>A copy of a vector, or of its outputs, that counts toward the limit on memory.</summary>
    public double[] Keep(ReadOnlySpan<double> vector) => Counted(Map?.Apply(vector) ?? vector.ToArray());

    /// <summary>Like <see cref="Keep"/>, for an array that its owner will not write again.</summary>
    internal double[] Share(double[] vector) => Counted(Map?.Apply(vector) ?? vector);

    private double[] Counted(double[] copy)
    {
        Bytes += sizeof(double) * (long)copy.Length;
        return copy;
    }
}
