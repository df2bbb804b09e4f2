namespace AdaptiveTimeStepping;

/// <summary>
/// Makes the copies that a solution keeps: whole vectors, or only the outputs that the options name. A copy is linear
/// in its vector, so the slopes or coefficients of an interpolant can be kept just as states are.
/// </summary>
public sealed class StateKeeper
{
    internal StateKeeper(int size, OutputMap? map = null)
    {
        Size = size;
        Map = map;
    }

    internal int Size { get; }

    internal OutputMap? Map { get; }

    /// <summary>Room for a state on its way to <see cref="Keep"/>.</summary>
    internal double[] Scratch => field ??= new double[Size];

    /// <summary>The memory of all the copies made.</summary>
    internal long Bytes { get; private set; }

    /// <summary>Copies a vector, and counts the copy toward the run's limit on memory.</summary>
    /// <param name="vector">One entry for each unknown.</param>
    /// <returns>A new array: the vector, or its outputs if the options name some.</returns>
    public double[] Keep(ReadOnlySpan<double> vector) => Counted(Map?.Apply(vector) ?? vector.ToArray());

    /// <summary>Like <see cref="Keep"/>, for an array that its owner will not write again.</summary>
    internal double[] Share(double[] vector) => Counted(Map?.Apply(vector) ?? vector);

    private double[] Counted(double[] copy)
    {
        Bytes += sizeof(double) * (long)copy.Length;
        return copy;
    }
}
