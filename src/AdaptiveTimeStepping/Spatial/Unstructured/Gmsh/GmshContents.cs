using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>The entity that an element belongs to.</summary>
/// <param name="Dimensions">From 0 for a point to 3.</param>
/// <param name="Tag">Its tag in the geometry. Null for a cut between partitions, which the geometry lacks.</param>
/// <param name="Groups">The tags of its physical groups.</param>
internal sealed record GmshEntity(int Dimensions, int? Tag, int[] Groups);

/// <summary>What has been read from a Gmsh file of either version: nodes, elements and the names of groups.</summary>
internal sealed class GmshContents(GmshScanner input)
{
    private readonly List<Vector3D> _positions = [];
    private readonly NodeTags _tags = new();
    private readonly List<long> _elementTags = [];
    private readonly List<Run> _runs = [];

    // The nodes of all elements, one after another.
    private readonly List<int> _nodes = [];

    public Dictionary<(int Dimensions, int Tag), string> GroupNames { get; } = [];

    /// <summary>Gives a tag to the next node that has none.</summary>
    public void AddNodeTag(long tag)
    {
        if (!_tags.TryAdd(tag))
        {
            throw input.Error(Invariant($"Node {tag} is defined twice."));
        }
    }

    /// <summary>Reads the coordinates of the next node, and skips so many parametric ones.</summary>
    public void ReadPosition(int parameters)
    {
        const string What = "a coordinate";
        var position = new Vector3D(input.ReadDouble(What), input.ReadDouble(What), input.ReadDouble(What));
        _positions.Add(position.IsFinite ? position : throw input.Error("The coordinates of a node must be finite."));
        SkipParameters(parameters);
    }

    public void SkipParameters(int count)
    {
        for (int i = 0; i < count; i++)
        {
            input.ReadDouble("a parametric coordinate");
        }
    }

    /// <summary>Reads the nodes of an element, which end its line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadElement(long tag, GmshElementType type, GmshEntity entity)
    {
        Span<long> tags = stackalloc long[type.Nodes];
        foreach (ref long node in tags)
        {
            node = input.ReadSize("a node of an element");
        }

        input.EndRecord();
        foreach (long node in tags)
        {
            int index = _tags.Find(node);
            _nodes.Add(
                index >= 0 ? index : throw input.Error(Invariant($"Element {tag} has node {node}, which $Nodes lacks."))
            );
        }

        if (_runs is not [.., var last] || !ReferenceEquals(last.Entity, entity) || !ReferenceEquals(last.Type, type))
        {
            _runs.Add(new Run(type, entity));
        }

        _runs[^1].Count++;
        _elementTags.Add(tag);
    }

    /// <summary>
    /// The elements of the highest dimension are the mesh, and those of the next mark its boundaries.
    /// </summary>
    public ElementMesh ToMesh(Func<string, Exception> fail)
    {
        int dimensions = _runs.Select(run => run.Type.Dimensions).DefaultIfEmpty(0).Max();
        if (dimensions < 2)
        {
            throw fail(
                "The file has no surface or volume elements. Mesh with gmsh -2 or -3. If there are physical groups, "
                    + "Gmsh saves only their elements, so put the whole body in one."
            );
        }

        var builder = new MeshBuilder([.. _positions], _elementTags.Count, fail);

        // The names of a side are those of boundaries, though they come as a zone too.
        Dictionary<GmshEntity, Zone> zones = NameEntities(builder, dimensions);
        ReadOnlySpan<int> nodes = CollectionsMarshal.AsSpan(_nodes);
        ReadOnlySpan<long> tags = CollectionsMarshal.AsSpan(_elementTags);
        foreach (Run run in _runs)
        {
            if (zones.TryGetValue(run.Entity, out Zone? zone))
            {
                run.AddTo(builder, dimensions, zone, tags, nodes);
            }

            tags = tags[run.Count..];
            nodes = nodes[(run.Count * run.Type.Nodes)..];
        }

        return builder.Build();
    }

    /// <summary>The names of each entity. In a dimension that has no physical groups, it goes by its own tag.</summary>
    private Dictionary<GmshEntity, Zone> NameEntities(MeshBuilder builder, int dimensions)
    {
        HashSet<GmshEntity> used = new(_runs.Select(run => run.Entity), ReferenceEqualityComparer.Instance);
        HashSet<int> grouped = [.. used.Where(entity => entity.Groups.Length > 0).Select(entity => entity.Dimensions)];
        Dictionary<GmshEntity, Zone> zones = new(ReferenceEqualityComparer.Instance);
        foreach (GmshEntity entity in used.Where(entity => entity.Dimensions >= dimensions - 1))
        {
            IEnumerable<string> groups = entity.Groups.Select(group =>
                GroupNames.GetValueOrDefault((entity.Dimensions, group), Bare(group))
            );
            string[] own = entity.Tag is int tag ? [Bare(tag)] : [];
            zones[entity] = builder.ZoneOf(grouped.Contains(entity.Dimensions) ? groups : own);
        }

        return zones;

        static string Bare(int tag) => tag.ToString(CultureInfo.InvariantCulture);
    }

    /// <summary>Elements of one type and entity that follow each other.</summary>
    private sealed class Run(GmshElementType type, GmshEntity entity)
    {
        public GmshElementType Type => type;

        public GmshEntity Entity => entity;

        public int Count { get; set; }

        /// <summary>
        /// Adds them as elements or as sides, given the tags and the nodes from the first of them on.
        /// </summary>
        public void AddTo(
            MeshBuilder builder,
            int dimensions,
            Zone zone,
            ReadOnlySpan<long> tags,
            ReadOnlySpan<int> nodes
        )
        {
            for (int i = 0; i < Count; i++)
            {
                ReadOnlySpan<int> own = nodes.Slice(i * type.Nodes, type.Nodes);
                if (type.Dimensions == dimensions)
                {
                    builder.AddElement(type.Shape!, own, zone, tags[i]);
                }
                else
                {
                    builder.AddSide(own[..type.Corners], zone.Regions);
                }
            }
        }
    }
}
