using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// Numbers sets of nodes in the order in which they are first added, so that an edge, a side or an element is known
/// again by its corners in any order.
/// </summary>
/// <remarks>
/// Sets are chained at their least node, so that those of neighbours lie together in memory, and told apart by a hash
/// of 64 bits. A chain holds a few sets, so the chance of a confusion in the largest mesh is about 10⁻¹⁰.
/// </remarks>
/// <param name="nodes">How many nodes there are.</param>
/// <param name="capacity">About how many sets there will be.</param>
internal sealed class CornerSets(int nodes, int capacity = 0)
{
    // From a chain with more sets than this, as at the hub of a fan, the others go to a dictionary.
    private const int LongestChain = 32;

    // A node of a tetrahedral mesh is the least of about a dozen sides. The hash spreads them over so many chains.
    private const int ChainsOfNode = 8;

    // Links count from 1, so that 0 ends a chain.
    private readonly int[] _heads = new int[(long)nodes * ChainsOfNode];
    private readonly List<(ulong Hash, int Next)> _sets = new(capacity);
    private readonly Dictionary<ulong, int> _overflow = [];

    public int Count => _sets.Count;

    /// <summary>The number of a set, or −1 if it has not been added.</summary>
    public int Find(ReadOnlySpan<int> corners) => Search(corners, adds: false);

    /// <summary>The number of a set, which is the former <see cref="Count"/> if it is new.</summary>
    public int Add(ReadOnlySpan<int> corners) => Search(corners, adds: true);

    // The finaliser of Steele, Lea and Flood's SplitMix64.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(int node)
    {
        ulong bits = (ulong)(node + 1) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Search(ReadOnlySpan<int> corners, bool adds)
    {
        int least = int.MaxValue;
        ulong hash = 0;
        foreach (int corner in corners)
        {
            least = Math.Min(least, corner);
            hash += Mix(corner);
        }

        ReadOnlySpan<(ulong Hash, int Next)> sets = CollectionsMarshal.AsSpan(_sets);
        ref int head = ref _heads[((long)least * ChainsOfNode) + (long)(hash % ChainsOfNode)];
        int length = 0;
        for (int link = head; link > 0; link = sets[link - 1].Next, length++)
        {
            if (sets[link - 1].Hash == hash)
            {
                return link - 1;
            }
        }

        bool isFull = length == LongestChain;
        if (isFull && _overflow.TryGetValue(hash, out int known))
        {
            return known;
        }

        if (!adds)
        {
            return -1;
        }

        _sets.Add((hash, head));
        if (isFull)
        {
            _overflow[hash] = Count - 1;
        }
        else
        {
            head = Count;
        }

        return Count - 1;
    }
}
