using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>The place of each node in the file, by its tag. Tags may have gaps of any size.</summary>
internal sealed class NodeTags
{
    // A tag goes into the array if that then has at most about this many entries for each node, beyond a first few.
    private const int Sparseness = 4;
    private const int FirstTags = 1 << 16;

    private readonly Dictionary<long, int> _scattered = [];

    // Places count from 1 here, so that 0 is none.
    private int[] _dense = [];
    private int _count;

    /// <summary>Gives the next place to a tag, unless it has one.</summary>
    public bool TryAdd(long tag)
    {
        if (Find(tag) >= 0)
        {
            return false;
        }

        if (tag >= _dense.Length && tag < FirstTags + ((long)Sparseness * _count))
        {
            Array.Resize(ref _dense, (int)Math.Min((2 * tag) + 1, Array.MaxLength));
        }

        if (tag < _dense.Length)
        {
            _dense[tag] = _count + 1;
        }
        else
        {
            _scattered[tag] = _count;
        }

        _count++;
        return true;
    }

    /// <summary>The place of a tag, or −1 if it has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(long tag) =>
        tag < _dense.Length && _dense[tag] > 0 ? _dense[tag] - 1 : _scattered.GetValueOrDefault(tag, -1);
}
