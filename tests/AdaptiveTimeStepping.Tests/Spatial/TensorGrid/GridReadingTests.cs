using System.Globalization;
using System.Runtime.InteropServices;
using System.Xml.Linq;
using CsCheck;

namespace AdaptiveTimeStepping.Tests;

public class GridReadingTests
{
    private static readonly Diffusion2D Plate = new(Grid1D.Uniform(0, 1, 4), Grid1D.Graded(0, 2, 5, 2))
    {
        Left = Boundary.Dirichlet(1),
        Bottom = Boundary.Dirichlet(3),
        Initial = (x, y) => x * y,
    };

    [Fact]
    public void The_flows_through_the_faces_add_up_to_the_change_in_content() =>
        Gen.Select(Gen.Int[0, 4].Array[6], Gen.Double[-3, 3].Array[3])
            .Check(25, input =>
            {
                (int[] kinds, double[] flow) = input;
                Coefficient data = Coefficient.OfSpace((x, y, z) => 1 + x + (y * z)) * Coefficient.OfTime(t => 1 + t);
                Boundary On(int face) =>
                    kinds[face & ~1] == 4
                        ? Boundary.Periodic
                        : (kinds[face] % 4) switch
                        {
                            0 => Boundary.Dirichlet(data * (face + 1)),
                            1 => Boundary.Flux(data),
                            2 => Boundary.Robin(data, face),
                            _ => Boundary.Outflow,
                        };
                using Stepper3D run = new Diffusion3D(
                    Grid1D.Graded(0, 1, 3, 2),
                    Grid1D.Uniform(0, 1, 4),
                    Grid1D.Graded(0, 2, 3, 0.5)
                )
                {
                    Capacity = Coefficient.OfSpace((x, y) => 1 + x + y),
                    Conductivity = data,
                    VelocityX = flow[0],
                    VelocityY = flow[1] * Coefficient.OfSpace(x => x),
                    VelocityZ = flow[2],
                    Source = 3,
                    Left = On(0),
                    Right = On(1),
                    Bottom = On(2),
                    Top = On(3),
                    Back = On(4),
                    Front = On(5),
                }.CreateStepper(
                    0,
                    1,
                    new() { Scheme = new BackwardEuler(), Controller = new FixedStepController(0.01) }
                );
                double before = run.Content();
                run.Step();
                (Enum.GetValues<Face>().Sum(run.BoundaryFlux) + (3 * 2))
                    .Should()
                    .BeApproximately((run.Content() - before) / 0.01, 1e-5);
            });

    [Fact]
    public void A_number_gives_the_matrix_of_the_function_that_returns_it() =>
        Gen.Int[0, 4]
            .Array[3]
            .Check(20, kinds =>
            {
                Boundary On(int axis, int side) =>
                    kinds[axis] switch
                    {
                        4 => Boundary.Periodic,
                        int held when (held & side) != 0 => Boundary.Dirichlet(0),
                        _ => Boundary.Insulated,
                    };
                var box = new Diffusion3D(Grid1D.Graded(0, 1, 2 + (kinds[0] / 4), 2), Plate.Y, Plate.X)
                {
                    VelocityY = kinds[2] % 2,
                    Left = On(0, 1),
                    Right = On(0, 2),
                    Bottom = On(1, 1),
                    Top = On(1, 2),
                    Back = On(2, 1),
                    Front = On(2, 2),
                    Initial = (x, y, z) => Math.Sin(x + (3 * y) + (7 * z)),
                };
                double[] Product(Coefficient conductivity)
                {
                    LinearProblem problem = (box with { Conductivity = conductivity }).ToProblem();
                    double[] result = new double[problem.Size];
                    problem.Stiffness.CreateAssembler()(0).Apply(problem.Initial, result);
                    return result;
                }

                Product(3)
                    .Should()
                    .Equal(Product(Coefficient.OfSpace(_ => 3)), (first, second) => Math.Abs(first - second) < 1e-11);
            });

    [Fact]
    public void A_constant_passes_through_a_channel_with_a_curved_profile()
    {
        Solution2D pipe = new Diffusion2D(Grid1D.Uniform(0, 1, 4), Grid1D.Uniform(0, 3, 5))
        {
            Geometry = Geometry.Cylinder,
            VelocityY = Coefficient.OfSpace(r => 1 - (r * r)),
            Bottom = Boundary.Dirichlet(2),
            Top = Boundary.Outflow,
            Initial = (_, _) => 2,
        }.Solve(0, 1);
        pipe.ValuesAt(1).Should().AllSatisfy(value => value.Should().BeApproximately(2, 1e-9));
        pipe.Integral(1).Should().BeApproximately(3, 1e-9);
    }

    [Fact]
    public void The_gradient_is_read_within_one_material()
    {
        Solution2D wall = new Diffusion2D(Grid1D.Uniform(0, 1, 2), Grid1D.Uniform(0, 2, 6))
        {
            Conductivity = Coefficient.OfSpace((_, y) => y < 1 ? 1 : 3),
            Bottom = Boundary.Dirichlet(0),
            Top = Boundary.Dirichlet(4),
            Initial = (_, y) => y < 1 ? 3 * y : 2 + y,
        }.Solve(0, 1);
        wall.GradientAt(0.3, 0.99, 1).Y.Should().BeApproximately(3, 1e-9);
        wall.GradientAt(0.3, 1, 1).Y.Should().BeApproximately(1, 1e-9);
        wall.GradientAt(0.3, 1, 1).X.Should().BeApproximately(0, 1e-9);
    }

    [Fact]
    public void A_corner_between_two_Dirichlet_sides_has_their_mean() =>
        Plate.Solve(0, 1).ValueAt(0, 0, 1).Should().Be(2);

    [Fact]
    public void Probes_keep_only_what_their_points_need()
    {
        OutputMap probes = Plate.Probes((0.6, 1.1), (1, 2), (0, 1));
        probes.KeptCount.Should().Be(5);
        Solution2D whole = Plate.Solve(0, 1);
        Solution2D probed = Plate.Solve(0, 1, new() { Outputs = probes });
        probed.ValueAt(0.6, 1.1, 0.3).Should().BeApproximately(whole.ValueAt(0.6, 1.1, 0.3), 1e-12);
        probed.ValueAt(1, 2, 0.3).Should().BeApproximately(whole.ValueAt(1, 2, 0.3), 1e-12);
        probed.Invoking(solution => solution.ValueAt(0.25, 2, 1)).Should().Throw<InvalidOperationException>();
        using var text = new StringWriter();
        probed.Invoking(solution => solution.WriteCsv(text)).Should().Throw<InvalidOperationException>();
        text.ToString().Should().BeEmpty();

        var box = new Diffusion3D(Plate.X, Plate.Y, Plate.X) { Initial = (x, y, z) => x + (2 * y) + (3 * z) };
        box.Solve(0, 1, new() { Outputs = box.Probes((0.1, 0.2, 0.3)) })
            .ValueAt(0.1, 0.2, 0.3, 0)
            .Should()
            .BeApproximately(1.4, 1e-12);
    }

    [Theory]
    [InlineData(0, Side.Right)]
    [InlineData(0.33, Side.Right)]
    [InlineData(0.5, Side.Left)]
    [InlineData(0.5, Side.Right)]
    [InlineData(1, Side.Right)]
    public void Probes_serve_a_line_too(double x, Side side)
    {
        var rod = new Diffusion1D(Grid1D.Uniform(0, 1, 10))
        {
            Left = Boundary.Dirichlet(1),
            Contacts = [new Contact(0.5, 2)],
        };
        rod.Probes(x).Count.Should().BeLessThan(5);
        rod.Solve(0, 1, new() { Outputs = rod.Probes(x) })
            .ValueAt(x, 0.4, side)
            .Should()
            .BeApproximately(rod.Solve(0, 1).ValueAt(x, 0.4, side), 1e-12);
    }

    [Fact]
    public void Tables_declare_their_corners_through_coefficients_and_boundaries()
    {
        var table = TimeSeries.Held([0, 0.3], [1, 2]);
        Coefficient source = Coefficient.OfTime(table) * Coefficient.OfTime(t => t);
        (Plate with { Source = source }).ToProblem().Breakpoints.Should().Equal(0.3);
        new Diffusion1D(Plate.X) { Left = Boundary.Flux(table) }
            .ToProblem()
            .Breakpoints.Should()
            .Equal(0.3);
        (Plate with { Left = Boundary.Dirichlet(table) }).Solve(0, 1).ValueAt(0, 1, 0.3).Should().Be(1);
    }

    [Fact]
    public void A_line_takes_boundaries_made_of_coefficients()
    {
        Coefficient transfer = Coefficient.OfSpace(x => x) + Coefficient.OfTime(t => 2 * t);
        var rod = new Diffusion1D(Grid1D.Uniform(1, 3, 4));
        (rod with { Right = Boundary.Robin(transfer, Coefficient.OfSpace(Math.Log)) })
            .Solve(0, 1)
            .ValueAt(2, 1)
            .Should()
            .BeApproximately(
                (rod with { Right = Boundary.Robin(t => 3 + (2 * t), Math.Log(3)) }).Solve(0, 1).ValueAt(2, 1),
                1e-9
            );
    }

    [Fact]
    public void The_heat_map_is_drawn_to_scale()
    {
        Chart chart = Plate.Solve(0, 1).PlotHeatMap(0);
        chart.ToSvg().Should().Contain("<image");
        (chart.Model.PlotArea.Width / chart.Model.PlotArea.Height).Should().BeApproximately(0.5, 0.02);
        double[,] colours = ((OxyPlot.Series.HeatMapSeries)chart.Model.Series[0]).Data;
        colours[colours.GetLength(0) - 1, 0].Should().Be(3);
    }

    [Fact]
    public void Exports_read_back_exactly_in_any_culture()
    {
        Solution2D solution = Plate.Solve(0, 1, new() { OutputTimes = [0.5, 1] });
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        CultureInfo culture = CultureInfo.CurrentCulture;
        CultureInfo commas = (CultureInfo)culture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = commas;
        try
        {
            string path = Path.Combine(folder.FullName, "a & b.pvd");
            string table = Path.Combine(folder.FullName, "u.csv");
            solution.WriteVtk(path);
            XElement set = XDocument.Load(path).Descendants("DataSet").First();
            set.Attribute("timestep")!.Value.Should().Be("0.5");
            XDocument grid = XDocument.Load(Path.Combine(folder.FullName, set.Attribute("file")!.Value));
            grid.Descendants("Piece").Single().Attribute("Extent")!.Value.Should().Be("0 4 0 5 0 0");
            grid.Descendants("DataArray")
                .Select(array =>
                    MemoryMarshal.Cast<byte, double>(Convert.FromBase64String(array.Value).AsSpan(8)).ToArray()
                )
                .Should()
                .BeEquivalentTo(
                    [solution.ValuesAt(0.5), [.. Plate.X.Nodes], [.. Plate.Y.Nodes], new double[1]],
                    options => options.WithStrictOrdering()
                );

            solution.WriteCsv(table);
            string[] rows = File.ReadAllLines(table);
            rows.Should().HaveCount(61).And.StartWith(["t,x,y,u", "0.5,0,0,2", "0.5,0.25,0,3"]);
            double.Parse(rows[^1].Split(',')[3], CultureInfo.InvariantCulture).Should().Be(solution.ValueAt(1, 2, 1));
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
            folder.Delete(recursive: true);
        }
    }
}
