using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Version 2 of Gmsh's format. An element that is in several groups is listed once for each.</summary>
internal sealed class GmshVersion2(GmshScanner input, GmshContents contents) : IGmshVersion
{
    // A node has a tag and three coordinates. An element has at least a tag and a node.
    private const int NumbersOfNode = 4;
    private const int NumbersOfElement = 2;

    private readonly Dictionary<(int Dimensions, int Tag, int Group), GmshEntity> _entities = [];

    public bool TryRead(string section)
    {
        switch (section)
        {
            case "Nodes" or "ParametricNodes":
                ReadNodes(isParametric: section != "Nodes");
                return true;
            case "Elements":
                ReadElements();
                return true;
            default:
                return false;
        }
    }

    private void ReadNodes(bool isParametric)
    {
        for (int left = input.ReadCountLine("nodes", NumbersOfNode); left > 0; left--)
        {
            contents.AddNodeTag(input.ReadSize("the tag of a node"));
            contents.ReadPosition(parameters: 0);
            if (isParametric)
            {
                int dimensions = input.ReadInt("the dimension of an entity");
                input.ReadInt("the tag of an entity");
                contents.SkipParameters(dimensions is 1 or 2 ? dimensions : 0);
            }

            input.EndRecord();
        }
    }

    private void ReadElements()
    {
        int left = input.ReadCountLine("elements", NumbersOfElement);
        while (left > 0)
        {
            left -= input.IsBinary ? ReadBlock(left) : ReadLine();
        }
    }

    private int ReadLine()
    {
        long tag = input.ReadSize("the tag of an element");
        GmshElementType type = GmshElementType.Read(input);
        int tags = input.Fitting(input.ReadSize("the number of tags"), "tags", 1);
        contents.ReadElement(tag, type, ReadEntity(type, tags));
        return 1;
    }

    /// <summary>Reads elements that share a header, and returns how many they are.</summary>
    private int ReadBlock(int left)
    {
        GmshElementType type = GmshElementType.Read(input);
        int count = input.ReadCount("elements", type.Nodes);
        if (count > left)
        {
            throw input.Error(Invariant($"A block has {count} elements, but only {left} more were declared."));
        }

        int tags = input.ReadCount("tags", 1);
        for (int i = 0; i < count; i++)
        {
            long tag = input.ReadSize("the tag of an element");
            contents.ReadElement(tag, type, ReadEntity(type, tags));
        }

        return count;
    }

    // The tags are the physical group, with 0 for none, then the entity, and then partitions. A sign is an orientation.
    private GmshEntity ReadEntity(GmshElementType type, int tags)
    {
        int group = tags > 0 ? Math.Abs(input.ReadInt("a physical tag")) : 0;
        int tag = tags > 1 ? input.ReadInt("the tag of an entity") : 0;
        for (int i = 2; i < tags; i++)
        {
            input.ReadInt("a partition");
        }

        if (!_entities.TryGetValue((type.Dimensions, tag, group), out GmshEntity? entity))
        {
            entity = new GmshEntity(type.Dimensions, tag, group == 0 ? [] : [group]);
            _entities[(type.Dimensions, tag, group)] = entity;
        }

        return entity;
    }
}
