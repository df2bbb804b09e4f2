using System.Globalization;
using static AdaptiveTimeStepping.Tests.MeshFiles;

namespace AdaptiveTimeStepping.Tests;

public class ElementMeshTests
{
    // Gmsh places the nodes of a curve to about 1e-9.
    private const double Tolerance = 1e-7;

    // Nodes and elements are written as lists, with commas between them.
    private const string Square = "0 0, 1 0, 1 1, 0 1";
    private const string Tetrahedron = "0 0 0, 1 0 0, 0 1 0, 0 0 1";
    private const string Prism = "0 0 0, 1 0 0, 0 1 0, 0 0 1, 1 0 1, 0 1 1";
    private const string Cube = "0 0 0, 1 0 0, 1 1 0, 0 1 0, 0 0 1, 1 0 1, 1 1 1, 0 1 1";

    [Theory]
    [InlineData(Square, "0 1 2, 0 2 3", 1)]
    [InlineData(Square, "0 2 1, 0 3 2", 1)]
    [InlineData(Square, "0 1 2, 0 3 2", 1)]
    [InlineData(Square, "0 3 2 1", 1)]
    [InlineData(Tetrahedron, "0 1 2 3", 1.0 / 6)]
    [InlineData(Tetrahedron, "1 0 2 3", 1.0 / 6)]
    [InlineData(Prism, "3 4 5 0 1 2", 0.5)]
    [InlineData(Cube, "4 5 6 7 0 1 2 3", 1)]
    [InlineData(Cube, "0 1 2 6, 0 1 5 6, 0 2 3 6, 0 3 6 7, 0 4 5 6, 0 4 6 7", 1)]
    [InlineData(Cube, "0 1 2 4 5 6, 0 3 2 4 7 6", 1)]
    public void Elements_may_have_either_orientation_or_both(string nodes, string elements, double volume)
    {
        ElementMesh mesh = Make(nodes, elements);

        mesh.Volume().Should().BeApproximately(volume, Tolerance);
        mesh.Refined().Volume().Should().BeApproximately(volume, Tolerance);
    }

    [Theory]
    [InlineData("0 0, 1 0, 2 0, 1 1", "0 1 2 3", 1)]
    [InlineData("0 0, 1 0, 0 1e-9", "0 1 2", 0.5e-9)]
    [InlineData("1e9 1e9, 1000000001 1e9, 1e9 1000000001", "0 1 2", 0.5)]
    [InlineData(Square, "0 1 2 2, 2 2 3 0", 1)]
    [InlineData(Cube, "0 1 2 2 4 5 6 6, 2 2 3 0 6 6 7 4", 1)]
    public void An_element_may_be_thin_or_far_away_or_have_a_straight_or_a_double_corner(
        string nodes,
        string elements,
        double volume
    ) => Make(nodes, elements).Volume().Should().BeApproximately(volume, Tolerance * volume);

    [Theory]
    [MemberData(nameof(Ring.Files), MemberType = typeof(Ring))]
    public void A_mirror_image_has_the_same_sizes(string file)
    {
        MeshGeometry geometry = Read(file).Geometry;
        double[][] nodes = [.. geometry.Positions.Select(at => new[] { -at.X, at.Y, at.Z }[..geometry.Dimensions])];
        int[][] elements = [.. Enumerable.Range(0, geometry.Count).Select(index => geometry.Nodes[index].ToArray())];

        ElementMesh image = ElementMesh.FromArrays(nodes, elements).WithBoundary("cut", (_, y) => y < Tolerance);

        image.Volume().Should().BeApproximately(Ring.Of(file).Volume, Tolerance);
        image.Area("cut").Should().BeApproximately(Ring.Of(file).Cut, Tolerance);
    }

    [Theory]
    [InlineData("0 0, 1 1, 2 2", "0 1 2", "Element 0, a triangle at x = 1, y = 1, is flat*")]
    [InlineData(Square, "0 1 2, 0 3 3", "Element 1, a triangle*is flat*")]
    [InlineData(Cube, "0 1 2 3", "Element 0, a tetrahedron*is flat*")]
    [InlineData(Square, "0 1 3 2", "Element 0, a quadrilateral*is inverted in part*")]
    [InlineData("0 0, 1 0, 0.2 0.2, 0 1", "0 1 2 3", "Element 0, a quadrilateral*is inverted in part*")]
    [InlineData(Cube, "0 1 2 3 4 5 7 6", "Element 0, a hexahedron*is inverted in part*")]
    [InlineData(Prism, "0 1 2 3 5 4", "Element 0, a prism*is inverted in part*")]
    [InlineData("0 0, 1 0, 0 1, 0.5 0.7, 0.5 0.5, 0 0.5", "0 1 2 3 4 5", "Element 0, *inverted*-optimize_ho*")]
    public void A_flat_or_twisted_element_is_named(string nodes, string elements, string message) =>
        ShouldRefuse(nodes, elements, message);

    [Fact]
    public void The_element_that_a_stray_node_turns_over_is_named() =>
        ShouldRefuse(Square + ", 1.2 0.5", "0 1 4, 1 2 4, 2 3 4, 3 0 4", "Element 1, a triangle*is inverted*");

    [Theory]
    [InlineData(Square, "0 1 2, 0 1 3")]
    [InlineData(Square, "0 1 2, 1 0 3")]
    [InlineData(Square + ", 0 -1", "0 1 4, 0 1 2, 0 1 3")]
    [InlineData(Square + ", 0.5 0.5", "0 1 2 3, 2 3 4")]
    [InlineData(Cube, "0 1 3 4, 0 1 3 6")]
    [InlineData(Cube, "0 1 2 3 4 5 6 7, 0 1 2 4 5 6")]
    [InlineData(Prism + ", 0.2 0.2 0.5", "0 1 2 3 4 5, 3 4 5 6")]
    public void Elements_on_the_same_side_of_their_common_face_are_refused_in_any_orientation(
        string nodes,
        string elements
    ) => ShouldRefuse(nodes, elements, "Element *lies over its neighbour at x = *");

    [Theory]
    [MemberData(nameof(Ring.Files), MemberType = typeof(Ring))]
    public void The_sense_of_a_side_does_not_depend_on_the_numbers_of_its_nodes(string file)
    {
        MeshGeometry geometry = Read(file).Geometry;
        int[] numbers = [.. Enumerable.Range(0, geometry.Positions.Length)];
        new Random(1).Shuffle(numbers);
        double[][] nodes = [.. geometry.Positions.Select(at => new[] { at.X, at.Y, at.Z }[..geometry.Dimensions])];
        Array.Sort([.. numbers], nodes);
        IndexLists shuffled = geometry.Nodes.Renumbered(numbers);
        int[][] elements = [.. Enumerable.Range(0, geometry.Count).Select(index => shuffled[index].ToArray())];

        ElementMesh.FromArrays(nodes, elements).ElementCount.Should().Be(Ring.Of(file).Elements);
    }

    [Fact]
    public void An_element_of_the_first_order_takes_the_curve_of_its_neighbour()
    {
        ElementMesh mesh = Make(Square + ", 0.5 0, 1 0.5, 0.45 0.55", "0 1 2 4 5 6, 0 2 3");

        mesh.Volume().Should().BeApproximately(1, Tolerance);
    }

    [Fact]
    public void Neighbours_must_share_the_node_on_their_edge() =>
        ShouldRefuse(
            Square + ", 0.5 0, 1 0.5, 0.5 0.5, 0.5 0.5, 0.5 1, 0 0.5",
            "0 1 2 4 5 6, 0 2 3 7 8 9",
            "Element 1, *another node*"
        );

    [Theory]
    [InlineData(Square, "0 1", "Element 0 has 2 nodes*3, 4, 6, 8, 9*")]
    [InlineData(Cube, "0 1 2", "Element 0 has 3 nodes*4, 6, 8, 10, 15, 18, 20, 27*")]
    [InlineData(Square, "0 1 2, 0 2 4", "Element 1 has node 4*0 to 3*")]
    [InlineData(Square, "0 1 -1", "Element 0 has node -1*")]
    [InlineData("0 0, 1 0 0, 0 1", "0 1 2", "Node 1 must have 2 finite coordinates*")]
    [InlineData("0 0, 1 0, 0 NaN", "0 1 2", "Node 2 *(0, NaN)*")]
    [InlineData("0, 1, 2", "0 1 2", "*nodes[0].Length*")]
    public void A_fault_in_the_arrays_is_named(string nodes, string elements, string message) =>
        ShouldRefuse(nodes, elements, message);

    [Fact]
    public void Missing_arrays_are_refused()
    {
        double[][] nodes = Lists<double>(Square);
        int[][] elements = Lists<int>("0 1 2");
        Action[] acts =
        [
            () => ElementMesh.FromArrays(null, elements),
            () => ElementMesh.FromArrays(nodes, null),
            () => ElementMesh.FromArrays([], elements),
            () => ElementMesh.FromArrays(nodes, []),
            () => ElementMesh.FromArrays([.. nodes, null], elements),
            () => ElementMesh.FromArrays(nodes, [null]),
            () => ElementMesh.FromArrays(nodes, elements, ["one", "too many"]),
        ];

        acts.Should().AllSatisfy(act => act.Should().Throw<ArgumentException>());
    }

    [Fact]
    public void Arrays_are_copied_and_may_name_regions()
    {
        double[][] nodes = Lists<double>(Square + ", 9 9");
        int[][] elements = Lists<int>("0 1 2, 0 3 2");

        var mesh = ElementMesh.FromArrays(nodes, elements, ["lower", "upper"]);
        nodes[1][0] = 5;

        elements[1].Should().Equal(0, 3, 2);
        mesh.NodeCount.Should().Be(4);
        mesh.Regions.Should().Equal("lower", "upper");
        mesh.Boundaries.Should().BeEmpty();
        mesh.CentreX("lower").Should().BeApproximately(2.0 / 3, Tolerance);
    }

    [Fact]
    public void Scaling_multiplies_every_length_of_a_copy()
    {
        var ring = Ring.Of("prism-18");
        ElementMesh mesh = Read(ring.File);

        ElementMesh scaled = mesh.Scaled(1e-3);

        (scaled.Volume() / 1e-9).Should().BeApproximately(ring.Volume, Tolerance);
        (scaled.Area("base") / 1e-6).Should().BeApproximately(ring.Base, Tolerance);
        scaled.Regions.Should().Equal("ring");
        mesh.Extent.Greatest.Should().Be((2, 2, 3));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(1e200)]
    [InlineData(1e-200)]
    public void A_scale_must_be_positive_and_leave_volumes_finite(double factor) =>
        Make(Square, "0 1 2 3")
            .Invoking(mesh => mesh.Scaled(factor))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName(nameof(factor));

    [Theory]
    [MemberData(nameof(Ring.Files), MemberType = typeof(Ring))]
    public void Refinement_keeps_the_shape_and_joins_the_children(string file)
    {
        var ring = Ring.Of(file);

        ElementMesh fine = Read(file).Refined().WithBoundary("outside", (_, _, _) => true);

        fine.ElementCount.Should().Be(ring.Elements << ring.Dimensions);
        fine.NodeCount.Should().Be(ring.Nodes(cells: 4));
        fine.Volume().Should().BeApproximately(ring.Volume, Tolerance);
        fine.Area("cut").Should().BeApproximately(ring.Cut, Tolerance);
        fine.Area("skin").Should().BeApproximately(ring.Skin, 1e-5 * ring.Skin);
        fine.Area("outside").Should().BeApproximately(ring.Skin, 1e-5 * ring.Skin);
    }

    [Fact]
    public void Refinement_keeps_regions_and_inner_and_added_boundaries()
    {
        ElementMesh fine = Read("plate-41").WithBoundary("floor", (_, y) => y < Tolerance).Refined().Refined();

        (fine.ElementCount, fine.NodeCount).Should().Be((12 * 16, 17 * 9));
        fine.CentreX("steel").Should().BeApproximately(0.5, Tolerance);
        fine.CentreX("copper").Should().BeApproximately(2, Tolerance);
        fine.CentreX("plate").Should().BeApproximately(1.5, Tolerance);
        fine.Area("joint").Should().BeApproximately(1, Tolerance);
        fine.Area("floor").Should().BeApproximately(3, Tolerance);
    }

    [Theory]
    [InlineData("0 1 2 3")]
    [InlineData("0 2 3 1")]
    [InlineData("0 3 1 2")]
    public void A_tetrahedron_is_split_along_its_shortest_diagonal_into_positive_children(string element)
    {
        // The diagonals are √5/2, √5/2 and 1/2. No other edge of a child is longer than √3/2.
        MeshGeometry fine = Make("0 0 0, 1 0 0, 0 1 0, 1 1 1", element).Refined().Geometry;

        for (int child = 0; child < fine.Count; child++)
        {
            Vector3D[] at = fine.Gather(child, new Vector3D[4]).ToArray();
            double volume = (at[1] - at[0]).Cross(at[2] - at[0]).Dot(at[3] - at[0]) / 6;
            volume.Should().BeApproximately(1.0 / 6 / 8, Tolerance);
            at.Max(start => at.Max(end => (end - start).Length)).Should().BeLessThan((Math.Sqrt(3) / 2) + Tolerance);
        }
    }

    [Fact]
    public void A_new_boundary_has_the_outer_sides_all_of_whose_corners_meet_the_condition()
    {
        ElementMesh plate = Read("plate-22");

        // The left side, and the top and the bottom as far as the joint at x = 1. The joint itself is within.
        plate.WithBoundary("near", (x, _) => x < 1.5).Area("near").Should().BeApproximately(3, Tolerance);
        plate.Boundaries.Should().NotContain("near");
        Read("bar").WithBoundary("lid", (_, _, z) => z > 0.9).Area("lid").Should().BeApproximately(2, Tolerance);
    }

    [Theory]
    [InlineData("left", 1, "*already has*\"left\"*")]
    [InlineData("new", -1, "No outer side*\"new\"*x from 0 to 3, y from 0 to 1*")]
    public void A_new_boundary_needs_a_new_name_and_a_side(string name, double limit, string message) =>
        Read("plate-22")
            .Invoking(mesh => mesh.WithBoundary(name, (x, _) => x < limit))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage(message);

    [Theory]
    [MemberData(nameof(Ring.Files), MemberType = typeof(Ring))]
    public void A_mesh_contains_the_points_within_its_straight_or_curved_sides(string file)
    {
        var ring = Ring.Of(file);
        ElementMesh mesh = Read(file);
        double z = ring.Dimensions == 3 ? 1 : 0;

        // In the middle of a sector the chords are at the radii 0.92 and 1.85, and the arcs at 1 and 2.
        bool Has(double radius) => mesh.Contains(radius * Math.Cos(Math.PI / 8), radius * Math.Sin(Math.PI / 8), z);

        (Has(0.5), Has(1.5), Has(2.1)).Should().Be((false, true, false));
        (Has(0.95), Has(1.98)).Should().Be((ring.Order == 1, ring.Order == 2));
        mesh.Contains(2, 0).Should().BeTrue();
        mesh.Contains(1, 1, 4).Should().BeFalse();
        mesh.Contains(double.NaN, 1).Should().BeFalse();
    }

    private static T[][] Lists<T>(string lists)
        where T : IParsable<T> =>
        Array.ConvertAll(lists.Split(", "), list =>
            Array.ConvertAll(list.Split(' '), number => T.Parse(number, CultureInfo.InvariantCulture))
        );

    private static ElementMesh Make(string nodes, string elements) =>
        ElementMesh.FromArrays(Lists<double>(nodes), Lists<int>(elements));

    private static void ShouldRefuse(string nodes, string elements, string message) =>
        FluentActions.Invoking(() => Make(nodes, elements)).Should().Throw<ArgumentException>().WithMessage(message);
}
