namespace AdaptiveTimeStepping;

/// <summary>Signs that look random and are the same in every run.</summary>
internal static class RandomSigns
{
    // 2⁶⁴ over the golden ratio, the multiplier of Fibonacci hashing.
    private const ulong HashMultiplier = 0x9E3779B97F4A7C15;

    /// <summary>±1 for an index, in one of a few dozen independent sets.</summary>
    public static int At(int index, int set = 0)
    {
        int bit = (int)((Hash(index) >> (63 - set)) & 1);
        return (2 * bit) - 1;
    }

    /// <summary>A sign times a size from 1 to 2, so that no few of them cancel exactly.</summary>
    public static double Uneven(int index) => At(index) * (1 + ((double)(uint)Hash(index) / uint.MaxValue));

    private static ulong Hash(int index)
    {
        ulong hash = (ulong)(index + 1) * HashMultiplier;
        return (hash ^ (hash >> 32)) * HashMultiplier;
    }
}
