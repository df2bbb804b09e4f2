using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using static AdaptiveTimeStepping.Tests.MeshFiles;

namespace AdaptiveTimeStepping.Tests;

public class GmshReaderTests
{
    // Gmsh places the nodes of a curve to about 1e-9.
    private const double Tolerance = 1e-7;

    private static readonly string[] Square = ["1 0 0 0", "2 1 0 0", "3 1 1 0", "4 0 1 0"];

    [Theory]
    [InlineData("plate-22")]
    [InlineData("plate-22-binary")]
    [InlineData("plate-41")]
    [InlineData("plate-41-binary")]
    [InlineData("plate-parametric-22")]
    [InlineData("plate-parametric-22-binary")]
    [InlineData("plate-parametric-41")]
    [InlineData("plate-parametric-41-binary")]
    [InlineData("plate-partitioned-22")]
    [InlineData("plate-partitioned-22-binary")]
    [InlineData("plate-partitioned-41")]
    [InlineData("plate-partitioned-41-binary")]
    [InlineData("plate-periodic-22")]
    [InlineData("plate-periodic-41-binary")]
    [InlineData("plate-data-22")]
    [InlineData("plate-data-41-binary")]
    [InlineData("plate-all-41")]
    public void Every_format_gives_the_same_plate(string file) => ShouldBeThePlate(Read(file));

    [Theory]
    [MemberData(nameof(Ring.Files), MemberType = typeof(Ring))]
    public void Every_element_type_has_the_sizes_of_its_shape(string file)
    {
        var ring = Ring.Of(file);

        ElementMesh mesh = Read(file);

        (mesh.Dimensions, mesh.ElementCount).Should().Be((ring.Dimensions, ring.Elements));
        mesh.NodeCount.Should().Be(ring.Nodes(cells: 2));
        mesh.Regions.Should().Equal("ring");
        mesh.Volume().Should().BeApproximately(ring.Volume, Tolerance);
        mesh.Area("cut").Should().BeApproximately(ring.Cut, Tolerance);

        // No rule integrates the length of a parabola exactly.
        mesh.Area("skin").Should().BeApproximately(ring.Skin, ring.Order == 1 ? Tolerance : 1e-3 * ring.Skin);
    }

    [Theory]
    [MemberData(nameof(Ring.Files), MemberType = typeof(Ring))]
    public void Every_element_type_reproduces_a_linear_field(string file)
    {
        static double Field(double x, double y, double z) => 1 + (2 * x) - (3 * y) + (0.5 * z);
        const double Settled = 100;
        var ring = Ring.Of(file);
        Coefficient held =
            ring.Dimensions == 2 ? Coefficient.OfSpace((x, y) => Field(x, y, 0)) : Coefficient.OfSpace(Field);
        var equation = new MeshDiffusion(Read(file))
        {
            Degree = ring.Order,
            Boundaries = [("skin", Boundary.Dirichlet(held))],
            Initial = held,
        };

        MeshSolution solution = equation.Solve(0, Settled);

        double[] exact = [.. solution.Nodes.Select(node => Field(node.X, node.Y, node.Z))];
        solution.ValuesAt(Settled).Should().Equal(exact, (found, wanted) => Math.Abs(found - wanted) < Tolerance);
    }

    [Fact]
    public void Prisms_and_hexahedra_share_a_mesh()
    {
        ElementMesh mesh = Read("bar");

        (mesh.ElementCount, mesh.NodeCount).Should().Be((4 + 2, 5 * 3 * 5));
        mesh.CentreX("prisms").Should().BeApproximately(0.5, Tolerance);
        mesh.CentreX("hexahedra").Should().BeApproximately(1.5, Tolerance);
        mesh.WithBoundary("skin", (_, _, _) => true).Area("skin").Should().BeApproximately(10, Tolerance);
    }

    [Theory]
    [InlineData("plate-tags-22")]
    [InlineData("plate-tags-41")]
    public void A_group_without_a_name_goes_by_its_tag(string file)
    {
        ElementMesh mesh = Read(file);

        mesh.Regions.Should().Equal("10", "30");
        mesh.Boundaries.Should().Equal("10", "20");
        mesh.CentreX("30").Should().BeApproximately(2, Tolerance);
        mesh.Area("10").Should().BeApproximately(1, Tolerance);
        mesh.Area("20").Should().BeApproximately(2, Tolerance);
    }

    [Theory]
    [InlineData("plate-ungrouped-22")]
    [InlineData("plate-ungrouped-41")]
    [InlineData("plate-ungrouped-partitioned-41")]
    [InlineData("plate-all-22")]
    public void Without_groups_the_entities_of_the_geometry_go_by_their_tags(string file)
    {
        ElementMesh mesh = Read(file);

        mesh.Regions.Should().Equal("1", "2");
        mesh.Boundaries.Should().Equal("1", "2", "3", "4", "5", "6", "7");
        mesh.CentreX("2").Should().BeApproximately(2, Tolerance);
        mesh.Area("4").Should().BeApproximately(2, Tolerance);
    }

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData("\n", " \t\n\n")]
    [InlineData(" 0", "\t  0")]
    [InlineData("$Nodes", "$Comments\nNo $Nodes here.\n$EndComments\n$Nodes")]
    [InlineData("$MeshFormat", "$Comments\nFirst\n$EndComments\n$MeshFormat")]
    [InlineData("0.4999999999986921", "+5.0E-001")]
    public void Text_may_be_laid_out_in_other_ways(string usual, string other)
    {
        ShouldBeThePlate(Parse(Text("plate-22").Replace(usual, other, StringComparison.Ordinal)));
        ShouldBeThePlate(Parse(Text("plate-41").Replace(usual, other, StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("latin1")]
    public void A_name_survives_the_encoding_of_an_editor(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] text = encoding.GetBytes(Text("plate-41").With("steel", "Wärme 1"));

        Parse([.. encoding.Preamble, .. text]).Regions.Should().Equal("Wärme 1", "copper", "plate");
    }

    [Fact]
    public void Node_tags_may_have_gaps_and_nodes_may_be_unused()
    {
        string[] nodes = ["9000000000000 0 0 0", "70000 2 0 0", "5 9 9 9", "0 0 3 0"];

        ElementMesh mesh = Parse(Version2(nodes, ["8 2 0 0 9000000000000 70000"]));

        mesh.NodeCount.Should().Be(3);
        mesh.Extent.Should().Be(((0, 0, 0), (2, 3, 0)));
        mesh.Volume().Should().BeApproximately(3, Tolerance);
    }

    [Fact]
    public void A_plane_mesh_at_another_height_is_moved_to_zero()
    {
        ElementMesh mesh = Parse(Version2(["1 0 0 5", "2 1 0 5", "3 0 1 5"], ["1 2 0 1 2 3"]));

        mesh.Extent.Should().Be(((0, 0, 0), (1, 1, 0)));
    }

    [Fact]
    public void A_line_that_is_no_side_of_an_element_is_ignored() =>
        Parse(Version2(Square, ["1 1 1 7 1 3", "2 1 1 8 1 2", "3 3 1 9 1 2 3 4"])).Boundaries.Should().Equal("8");

    [Fact]
    public void Many_groups_on_one_element_take_memory_in_proportion()
    {
        const int Groups = 2000;
        const int MostBytesEach = 5000;
        IEnumerable<int> tags = Enumerable.Range(1, Groups);
        string[] elements = [.. tags.SelectMany(tag => new[] { $"1 1 1 {tag} 1 2", $"2 3 1 {tag} 1 2 3 4" })];
        string text = Version2(Square, elements);
        long before = GC.GetAllocatedBytesForCurrentThread();

        ElementMesh mesh = Parse(text);

        (GC.GetAllocatedBytesForCurrentThread() - before).Should().BeLessThan(Groups * MostBytesEach);
        (mesh.ElementCount, mesh.Regions.Count, mesh.Boundaries.Count).Should().Be((1, Groups, Groups));
    }

    [Fact]
    public void A_parametric_node_in_a_volume_has_three_more_numbers()
    {
        const string Tetrahedron = """
            $MeshFormat
            4.1 0 8
            $EndMeshFormat
            $Nodes
            1 4 1 4
            3 1 1 4
            1 2 3 4
            0 0 0 0 0 0
            1 0 0 1 0 0
            0 2 0 0 1 0
            0 0 3 0 0 1
            $EndNodes
            $Elements
            1 1 1 1
            3 1 4 1
            1 1 2 3 4
            $EndElements
            """;

        Parse(Tetrahedron).Volume().Should().BeApproximately(1, Tolerance);
    }

    [Theory]
    [InlineData(4, false)]
    [InlineData(4, true)]
    [InlineData(8, true)]
    public void Binary_data_may_come_from_another_kind_of_machine(int size, bool isBigEndian)
    {
        byte[] Bits(long value, int length)
        {
            byte[] bytes = new byte[sizeof(long)];
            BinaryPrimitives.WriteInt64LittleEndian(bytes, value);
            return isBigEndian ? [.. bytes.Take(length).Reverse()] : bytes[..length];
        }

        byte[] Ints(params int[] values) => [.. values.SelectMany(value => Bits(value, sizeof(int)))];
        byte[] Sizes(params int[] values) => [.. values.SelectMany(value => Bits(value, size))];
        byte[] Doubles(params double[] values) =>
            [.. values.SelectMany(value => Bits(BitConverter.DoubleToInt64Bits(value), sizeof(double)))];
        byte[][] parts =
        [
            Encoding.ASCII.GetBytes($"$MeshFormat\n4.1 1 {size}\n"),
            Ints(1),
            [.. "\n$EndMeshFormat\n$Nodes\n"u8],
            [.. Sizes(1, 3, 1, 3), .. Ints(2, 1, 0), .. Sizes(3, 1, 2, 3), .. Doubles(0, 0, 0, 2, 0, 0, 0, 3, 0)],
            [.. "\n$EndNodes\n$Elements\n"u8],
            [.. Sizes(1, 1, 1, 1), .. Ints(2, 1, 2), .. Sizes(1, 1, 1, 2, 3)],
            [.. "\n$EndElements\n"u8],
        ];

        Parse([.. parts.SelectMany(part => part)]).Volume().Should().BeApproximately(3, Tolerance);
    }

    [Fact]
    public void A_stream_is_read_from_its_position_and_left_open()
    {
        using var stream = new MemoryStream([1, 2, 3, .. Bytes("plate-41-binary")]) { Position = 3 };

        ShouldBeThePlate(ElementMesh.ReadFrom(stream));
        stream.CanRead.Should().BeTrue();
    }

    [Fact]
    public void A_stream_need_not_seek()
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionMode.Compress, leaveOpen: true))
        {
            packer.Write(Bytes("plate-22"));
        }

        packed.Position = 0;
        using var unpacker = new GZipStream(packed, CompressionMode.Decompress);

        ShouldBeThePlate(ElementMesh.ReadFrom(unpacker));
    }

    private static void ShouldBeThePlate(ElementMesh mesh)
    {
        (mesh.Dimensions, mesh.NodeCount, mesh.ElementCount).Should().Be((2, 15, 12));
        mesh.Extent.Should().Be(((0, 0, 0), (3, 1, 0)));
        mesh.Regions.Should().Equal("copper", "plate", "steel");
        mesh.Boundaries.Should().Equal("joint", "left", "outer wall", "right");
        mesh.Volume().Should().BeApproximately(3, Tolerance);
        mesh.CentreX("steel").Should().BeApproximately(0.5, Tolerance);
        mesh.CentreX("copper").Should().BeApproximately(2, Tolerance);
        mesh.CentreX("plate").Should().BeApproximately(1.5, Tolerance);
        mesh.Area("left").Should().BeApproximately(1, Tolerance);
        mesh.Area("joint").Should().BeApproximately(1, Tolerance);
        mesh.Area("outer wall").Should().BeApproximately(8, Tolerance);
    }
}
