using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>Many short lists of indices in one array, such as the nodes of each element.</summary>
internal sealed class IndexLists(int[] starts, int[] items)
{
    public int Count => starts.Length - 1;

    /// <summary>All the lists, one after another.</summary>
    public int[] Items => items;

    /// <summary>Where each list begins among them, and last where the final one ends.</summary>
    public int[] Starts => starts;

    public Span<int> this[int list] => items.AsSpan(starts[list], starts[list + 1] - starts[list]);

    /// <summary>Lists of the given lengths, filled with zeros.</summary>
    public static IndexLists WithLengths(int count, Func<int, int> lengthOf)
    {
        int[] starts = new int[count + 1];
        for (int list = 0; list < count; list++)
        {
            starts[list + 1] = checked(starts[list] + lengthOf(list));
        }

        return new IndexLists(starts, new int[starts[count]]);
    }

    public static IndexLists Of(int[][] lists)
    {
        IndexLists all = WithLengths(lists.Length, list => lists[list].Length);
        for (int list = 0; list < lists.Length; list++)
        {
            lists[list].CopyTo(all[list]);
        }

        return all;
    }

    /// <summary>Some of the lists, in the given order.</summary>
    public IndexLists Selected(int[] lists)
    {
        IndexLists selected = WithLengths(lists.Length, place => this[lists[place]].Length);
        for (int place = 0; place < lists.Length; place++)
        {
            this[lists[place]].CopyTo(selected[place]);
        }

        return selected;
    }

    /// <summary>The same lists with each index replaced by its entry in a table.</summary>
    public IndexLists Renumbered(int[] table)
    {
        int[] renumbered = new int[items.Length];
        for (int i = 0; i < renumbered.Length; i++)
        {
            renumbered[i] = table[items[i]];
        }

        return new IndexLists(starts, renumbered);
    }

    /// <summary>The same with the indices that occur numbered without gaps, and the former number of each.</summary>
    public (IndexLists Lists, int[] Used) Compacted(int indices)
    {
        bool[] isUsed = new bool[indices];
        foreach (int index in items)
        {
            isUsed[index] = true;
        }

        int[] used = [.. Enumerable.Range(0, indices).Where(index => isUsed[index])];
        int[] numbers = new int[indices];
        for (int i = 0; i < used.Length; i++)
        {
            numbers[used[i]] = i;
        }

        return (Renumbered(numbers), used);
    }

    /// <summary>Every index once: those that occur as they first do, and then the others.</summary>
    public int[] InOrderOfAppearance(int indices)
    {
        bool[] isListed = new bool[indices];
        List<int> order = new(indices);
        foreach (int index in items)
        {
            if (index >= 0 && !isListed[index])
            {
                isListed[index] = true;
                order.Add(index);
            }
        }

        return [.. order, .. Enumerable.Range(0, indices).Where(index => !isListed[index])];
    }

    /// <summary>For each index, the lists that hold it, in rising order. Negative indices are left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public IndexLists Transposed(int indices)
    {
        int[] counts = new int[indices];
        foreach (int index in items)
        {
            if (index >= 0)
            {
                counts[index]++;
            }
        }

        IndexLists holders = WithLengths(indices, index => counts[index]);
        for (int list = Count - 1; list >= 0; list--)
        {
            foreach (int index in this[list])
            {
                if (index >= 0)
                {
                    counts[index]--;
                    holders[index][counts[index]] = list;
                }
            }
        }

        return holders;
    }
}
