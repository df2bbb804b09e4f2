using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Version 4.1 of Gmsh's format. Nodes and elements come in blocks, and an entity has their groups.</summary>
internal sealed class GmshVersion4(GmshScanner input, GmshContents contents) : IGmshVersion
{
    // The fewest numbers in each. A node has a tag and three coordinates, and an element a tag and a node.
    private const int NumbersOfNode = 4;
    private const int NumbersOfElement = 2;
    private const int NumbersOfBlock = 4;
    private const int NumbersOfEntity = 5;

    // An entity is placed by the two corners of a box, unless it is a point.
    private const int CoordinatesOfPoint = 3;
    private const int CoordinatesOfBox = 6;

    private readonly Dictionary<(int Dimensions, int Tag), GmshEntity> _entities = [];

    public bool TryRead(string section)
    {
        switch (section)
        {
            case "Entities":
                ReadEntities(arePartitioned: false);
                return true;
            case "PartitionedEntities":
                SkipGhosts();
                ReadEntities(arePartitioned: true);
                return true;
            case "Nodes":
                ReadBlocks("nodes", NumbersOfNode, ReadNodes);
                return true;
            case "Elements":
                ReadBlocks("elements", NumbersOfElement, ReadElements);
                return true;
            default:
                return false;
        }
    }

    private void SkipGhosts()
    {
        input.ReadSize("the number of partitions");
        ReadTags("ghost entities", numbersEach: 2);
    }

    private void ReadEntities(bool arePartitioned)
    {
        string[] kinds = ["points", "curves", "surfaces", "volumes"];
        int[] counts = Array.ConvertAll(kinds, kind => input.ReadCount(kind, NumbersOfEntity));
        input.EndRecord();
        for (int dimensions = 0; dimensions < counts.Length; dimensions++)
        {
            for (int i = 0; i < counts[dimensions]; i++)
            {
                ReadEntity(dimensions, arePartitioned);
            }
        }
    }

    private void ReadEntity(int dimensions, bool isPartitioned)
    {
        int tag = input.ReadInt("the tag of an entity");
        (int Dimensions, int Tag) parent = (dimensions, tag);
        if (isPartitioned)
        {
            parent = (ReadDimensions(), input.ReadInt("the tag of an entity"));
            ReadTags("partitions");
        }

        for (int i = 0; i < (dimensions == 0 ? CoordinatesOfPoint : CoordinatesOfBox); i++)
        {
            input.ReadDouble("a coordinate");
        }

        // The sign of a group is an orientation.
        int[] groups = Array.ConvertAll(ReadTags("physical tags"), Math.Abs);
        if (dimensions > 0)
        {
            ReadTags("bounding entities");
        }

        input.EndRecord();

        // The cut between two partitions repeats the groups of the entity that it cuts, which are of another dimension.
        bool isCut = parent.Dimensions != dimensions;
        _entities[(dimensions, tag)] = isCut
            ? new GmshEntity(dimensions, Tag: null, Groups: [])
            : new GmshEntity(dimensions, parent.Tag, groups);
    }

    private int[] ReadTags(string items, int numbersEach = 1)
    {
        int[] tags = new int[numbersEach * input.ReadCount(items, numbersEach)];
        foreach (ref int tag in tags.AsSpan())
        {
            tag = input.ReadInt("a tag");
        }

        return tags;
    }

    private int ReadDimensions()
    {
        const string What = "a dimension from 0 to 3";
        int dimensions = input.ReadInt(What);
        return dimensions is >= 0 and <= 3 ? dimensions : throw input.Unexpected(What, dimensions);
    }

    /// <param name="items">What the section lists.</param>
    /// <param name="numbersEach">The fewest numbers in one of those.</param>
    /// <param name="readBlock">
    /// Reads a block, from the dimension and the tag of its entity, and counts its items.
    /// </param>
    private void ReadBlocks(string items, int numbersEach, Func<int, int, int> readBlock)
    {
        int blocks = input.ReadCount("blocks", NumbersOfBlock);
        int declared = input.ReadCount(items, numbersEach);
        input.ReadSize("the least tag");
        input.ReadSize("the greatest tag");
        input.EndRecord();
        int found = 0;
        for (int block = 0; block < blocks; block++)
        {
            found += readBlock(ReadDimensions(), input.ReadInt("the tag of an entity"));
        }

        if (found != declared)
        {
            throw input.Error(Invariant($"${input.Section} declares {declared} {items}, but its blocks have {found}."));
        }
    }

    private int ReadNodes(int dimensions, int entity)
    {
        bool isParametric = input.ReadInt("whether nodes are parametric") != 0;
        int count = input.ReadCount("nodes", NumbersOfNode);
        input.EndRecord();
        for (int i = 0; i < count; i++)
        {
            contents.AddNodeTag(input.ReadSize("the tag of a node"));
        }

        if (count > 0)
        {
            input.EndRecord();
        }

        for (int i = 0; i < count; i++)
        {
            contents.ReadPosition(isParametric ? dimensions : 0);
            input.EndRecord();
        }

        return count;
    }

    // The type tells the dimension too, and other programs than Gmsh do not always give the entity the same.
    private int ReadElements(int dimensions, int tag)
    {
        GmshElementType type = GmshElementType.Read(input);
        int count = input.ReadCount("elements", 1 + type.Nodes);
        input.EndRecord();
        GmshEntity entity = _entities.GetValueOrDefault((type.Dimensions, tag))
            ?? new GmshEntity(type.Dimensions, tag, []);
        for (int i = 0; i < count; i++)
        {
            contents.ReadElement(input.ReadSize("the tag of an element"), type, entity);
        }

        return count;
    }
}
