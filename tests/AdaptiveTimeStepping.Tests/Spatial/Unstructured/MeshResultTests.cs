using System.Xml.Linq;
using CsCheck;

namespace AdaptiveTimeStepping.Tests;

public sealed class MeshResultTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [MemberData(nameof(UnitMeshes.Shapes), MemberType = typeof(UnitMeshes))]
    public void Degree_2_reads_a_quadratic_and_its_gradient_exactly_anywhere(string shape)
    {
        ElementMesh mesh = UnitMeshes.Of(shape, 4);
        double weightOfZ = mesh.Dimensions - 2;
        MeshSolution start = Start(mesh, 2, (x, y, z) => (x * x) + (3 * x * y) + (y * z));

        Gen.Double.Unit.Array[3]
            .Check(200, p =>
            {
                (double x, double y, double z) = (p[0], p[1], p[2] * weightOfZ);
                start.At(x, y, z, 0).Should().BeApproximately((x * x) + (3 * x * y) + (y * z), 1e-12);
                double alongY = mesh.Dimensions == 2 ? start.GradientAt(x, y, 0).Y : start.GradientAt(x, y, z, 0).Y;
                alongY.Should().BeApproximately((3 * x) + z, 1e-10);
            });
        start.Integral(0).Should().BeApproximately((1.0 / 3) + 0.75 + (0.25 * weightOfZ), 1e-12);
    }

    [Fact]
    public void Regions_have_their_own_mean_and_extremes()
    {
        MeshSolution start = Start(UnitMeshes.Of("hexahedron", 4), 1, (x, y, z) => x + (2 * y) - z);

        start.Mean(0).Should().BeApproximately(1, 1e-12);
        start.Mean(0, "west").Should().BeApproximately(0.75, 1e-12);
        start.Maximum(0, "west").Should().BeEquivalentTo((2.5, 0.5, 1.0, 0.0), Closely);
        start.Minimum(0, "east").Should().BeEquivalentTo((-0.5, 0.5, 0.0, 1.0), Closely);
        start.ValuesAt(0).Should().Equal(start.Nodes.Select(at => at.X + (2 * at.Y) - at.Z));
    }

    [Fact]
    public void A_point_on_a_curved_rim_is_read_on_straight_sides_too()
    {
        double[][] nodes =
        [
            [0, 0],
            .. Enumerable.Range(0, 40).Select(i => new[] { Math.Cos(i * Math.PI / 20), Math.Sin(i * Math.PI / 20) }),
        ];
        ElementMesh fan = ElementMesh.FromArrays(
            nodes,
            [.. Enumerable.Range(1, 40).Select(i => new[] { 0, i, (i % 40) + 1 })]
        );

        Start(fan, 1, (x, _, _) => x).ValueAt(Math.Cos(1), Math.Sin(1), 0).Should().BeApproximately(Math.Cos(1), 0.004);
    }

    [Theory]
    [InlineData(0.02, false)]
    [InlineData(1e-4, false)]
    [InlineData(0.02, true)]
    [InlineData(1e-4, true)]
    public void Every_point_of_a_thin_curved_coating_is_found(double thickness, bool asTriangles)
    {
        // The nodes lie on parabolas, which the elements then follow exactly. The triangles cover a thin wedge each.
        double[] Node(double x, double level) => [x, (0.3 * x * x) + (thickness * level)];
        double[][] nodes =
        [
            Node(-1, 0),
            Node(1, 0),
            Node(1, 1),
            Node(-1, 1),
            Node(0, 0),
            Node(1, 0.5),
            Node(0, 1),
            Node(-1, 0.5),
            Node(0, 0.5),
        ];
        ElementMesh coating = ElementMesh.FromArrays(
            nodes,
            asTriangles
                ?
                [
                    [0, 1, 2, 4, 5, 8],
                    [0, 2, 3, 8, 6, 7],
                ]
                :
                [
                    [0, 1, 2, 3, 4, 5, 6, 7, 8],
                ]
        );

        Gen.Select(Gen.Double[-1, 1], Gen.Double[0.001, 0.999])
            .Check(200, at => coating.Contains(at.Item1, Node(at.Item1, at.Item2)[1]).Should().BeTrue());
        coating.Contains(0.3, Node(0.3, 1.5)[1]).Should().BeFalse();
    }

    [Fact]
    public void Every_point_of_a_strongly_bent_triangle_is_found() =>
        Gen.Select(Gen.Double[-0.1, 0.1].Array[6], Gen.Double.Unit.Array[2].Array[30])
            .Check(100, drawn =>
            {
                (double[] bend, double[][] points) = drawn;
                double[] Map(double s, double t) =>
                    [
                        .. Enumerable
                            .Range(0, 2)
                            .Select(axis =>
                                (axis == 0 ? s : t)
                                + (
                                    4
                                    * (
                                        (bend[axis] * s * (1 - s - t))
                                        + (bend[2 + axis] * s * t)
                                        + (bend[4 + axis] * t * (1 - s - t))
                                    )
                                )
                            ),
                    ];
                ElementMesh bent = ElementMesh.FromArrays(
                    [Map(0, 0), Map(1, 0), Map(0, 1), Map(0.5, 0), Map(0.5, 0.5), Map(0, 0.5)],
                    [
                        [0, 1, 2, 3, 4, 5],
                    ]
                );

                points
                    .Select(p => Map(p[0], (1 - p[0]) * p[1]))
                    .Should()
                    .OnlyContain(at => bent.Contains(at[0], at[1], 0));
            });

    [Fact]
    public void A_mesh_far_from_the_origin_is_read_as_well()
    {
        const double East = 5e6;
        ElementMesh field = ElementMesh
            .FromArrays(
                [
                    [East, East],
                    [East + 2, East],
                    [East + 1.5, East + 1],
                    [East, East + 1],
                ],
                [
                    [0, 1, 2, 3],
                ]
            )
            .Refined();

        Start(field, 2, (x, _, _) => x - East).ValueAt(East + 0.7, East + 0.6, 0).Should().BeApproximately(0.7, 1e-8);
    }

    [Theory]
    [InlineData("triangle", 1, 5, 3)]
    [InlineData("quadrilateral", 2, 28, 9)]
    [InlineData("tetrahedron", 2, 24, 10)]
    [InlineData("prism", 1, 13, 6)]
    [InlineData("hexahedron", 2, 29, 27)]
    public void The_series_for_ParaView_has_the_cells_and_values(string shape, int degree, byte type, int nodes)
    {
        ElementMesh mesh = UnitMeshes.Of(shape, 2);
        string path = Path.Combine(_folder.FullName, "new", "part.pvd");

        new MeshDiffusion(mesh)
        {
            Degree = degree,
            Conductivity = 0,
            Source = 1,
            Initial = Coefficient.OfSpace(x => x),
        }
            .Solve(0, 2)
            .WriteVtk(path, [0, 2]);

        XElement last = XDocument.Load(path).Descendants("DataSet").Last();
        XDocument grid = XDocument.Load(Path.Combine(_folder.FullName, "new", last.Attribute("file").Value));
        last.Attribute("timestep").Value.Should().Be("2");
        Read<byte>(grid, "types").Should().HaveCount(mesh.ElementCount).And.AllBeEquivalentTo(type);
        Read<int>(grid, "offsets").Should().Equal(Enumerable.Range(1, mesh.ElementCount).Select(cell => cell * nodes));
        Read<int>(grid, "region").Distinct().Should().BeEquivalentTo([0, 1]);
        Read<double>(grid, "u")
            .Should()
            .Equal(Read<double>(grid, "position").Chunk(3), (u, at) => Math.Abs(u - at[0] - 2) < 1e-6);
    }

    // The parametric coordinates of each node, in halves, as VTK's cells report them. Its wedge is our mirror image.
    [Theory]
    [InlineData("000 100 010 001", "000 200 020 002 100 110 010 001 101 011")]
    [InlineData("000 100 010 001 101 011", "000 020 200 002 022 202 010 110 100 012 112 102 001 021 201 011 111 101")]
    [InlineData(
        "000 100 110 010 001 101 111 011",
        "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021 011 211 101 121 110 112 111"
    )]
    public void Cells_of_degree_2_have_their_nodes_in_the_order_of_VTK(string corners, string halves)
    {
        double[][] nodes = [.. ElementShape.Digits(corners).Select(xyz => Array.ConvertAll(xyz, digit => 2.0 * digit))];
        ElementMesh cell = ElementMesh.FromArrays(
            nodes,
            [
                [.. Enumerable.Range(0, nodes.Length)],
            ]
        );

        Start(cell, 2, (_, _, _) => 0).WriteVtk(Path.Combine(_folder.FullName, "cell.pvd"), [0]);

        XDocument grid = XDocument.Load(Path.Combine(_folder.FullName, "cell_0000.vtu"));
        string[] places = [.. Read<double>(grid, "position").Chunk(3).Select(at => string.Concat(at))];
        Read<int>(grid, "connectivity").Select(node => places[node]).Should().Equal(halves.Split(' '));
    }

    [Fact]
    public void CSV_has_a_row_for_each_node()
    {
        using var text = new StringWriter { NewLine = "\n" };

        Start(
                ElementMesh.FromArrays(
                    [
                        [0, 0],
                        [2, 0],
                        [0, 1],
                    ],
                    [
                        [0, 1, 2],
                    ]
                ),
                1,
                (x, y, _) => x - y
            )
            .WriteCsv(text, [0]);

        text.ToString().Should().Be("t,x,y,u\n0,0,0,0\n0,2,0,2\n0,0,1,-1\n");
    }

    [Fact]
    public void A_picture_has_colour_only_where_the_mesh_is()
    {
        Chart chart = Start(UnitMeshes.Model("disc.msh"), 2, (x, _, _) => x).PlotHeatMap(0);
        double[] shown = [.. ((OxyPlot.Series.HeatMapSeries)chart.Model.Series[0]).Data.Cast<double>()];

        shown.Average(value => double.IsNaN(value) ? 0.0 : 1.0).Should().BeApproximately(Math.PI / 4, 0.01);
        XDocument.Parse(chart.ToSvg()).Descendants().Should().Contain(element => element.Name.LocalName == "image");
    }

    [Fact]
    public void A_slice_shows_the_other_two_coordinates()
    {
        MeshSolution start = Start(UnitMeshes.Of("tetrahedron", 2, warp: 0), 1, (x, y, z) => x + (10 * y) + (100 * z));
        double[,] shown = ((OxyPlot.Series.HeatMapSeries)start.PlotSlice(0, y: 0.3).Model.Series[0]).Data;

        shown[shown.GetUpperBound(0), 0].Should().BeApproximately(4, 1e-9);
        shown[0, shown.GetUpperBound(1)].Should().BeApproximately(103, 1e-9);
        start
            .Invoking(s => s.PlotSlice(0, z: 2))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*misses the mesh*0 to 1*");
        start.Invoking(s => s.PlotSlice(0)).Should().Throw<ArgumentException>().WithMessage("*exactly one*");
        start.Invoking(s => s.PlotHeatMap(0)).Should().Throw<ArgumentException>().WithMessage("*PlotSlice*");
    }

    private static FluentAssertions.Equivalency.EquivalencyAssertionOptions<T> Closely<T>(
        FluentAssertions.Equivalency.EquivalencyAssertionOptions<T> options
    ) =>
        options
            .ComparingByMembers<T>()
            .Using<double>(pair => pair.Subject.Should().BeApproximately(pair.Expectation, 1e-12))
            .WhenTypeIs<double>();

    private static MeshSolution Start(ElementMesh mesh, int degree, Func<double, double, double, double> initial) =>
        new MeshDiffusion(mesh) { Degree = degree, Initial = mesh.InSpace(initial) }.Solve(0, 0);

    // An array is its length in eight bytes, and then its values.
    private static T[] Read<T>(XDocument grid, string name)
        where T : unmanaged
    {
        XElement array = grid.Descendants("DataArray").Single(element => element.Attribute("Name").Value == name);
        return System
            .Runtime.InteropServices.MemoryMarshal.Cast<byte, T>(Convert.FromBase64String(array.Value).AsSpan(8))
            .ToArray();
    }
}
