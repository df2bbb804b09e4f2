using CsCheck;

namespace AdaptiveTimeStepping.Tests;

public class PartitionTests
{
    private const double Length = 2.5e-4;

    private static Diffusion1D Enclosures(int cells, Contact contact, double start) =>
        new(Grid1D.Uniform(0, Length, cells))
        {
            Conductivity = 4.31e-6 * Math.Exp(-2818.0 / 500),
            Contacts = [contact],
            Initial = x => x < Length / 3 ? start : 0,
        };

    private static double MeanOnTheRight(Solution1D solution, double t)
    {
        double[] values = solution.ValuesAt(t)[(((solution.NodesAt(t).Length - 2) / 3) + 1)..];
        return (values.Sum() - (0.5 * (values[0] + values[^1]))) / (values.Length - 1);
    }

    [Fact]
    public void A_ratio_has_the_answers_of_TMAP8()
    {
        Solution1D solution = Enclosures(300, new Contact(Length / 3, double.PositiveInfinity) { Partition = 10 }, 1e5)
            .Solve(0, 10);

        new[] { 0.1, 1, 10 }
            .Select(t => MeanOnTheRight(solution, t))
            .Should()
            .Equal([2412.88, 6905.62, 8333.33], (mean, known) => Math.Abs((mean / known) - 1) < 1e-4);
        (solution.ValueAt(Length / 3, 1, Side.Left) / solution.ValueAt(Length / 3, 1, Side.Right))
            .Should()
            .BeApproximately(10, 1e-5);
        solution.Content(10).Should().BeApproximately(1e5 * Length / 3, 1e-6);
    }

    [Fact]
    public void The_law_of_Sieverts_has_the_answers_of_TMAP8()
    {
        const double PressurePerConcentration = 500 * 8.31446261815324;
        var contact = new Contact(Length / 3, double.PositiveInfinity)
        {
            PartitionLaw = 10 * Coefficient.Sqrt(Coefficient.Solution),
        };
        Solution1D solution = Enclosures(300, contact, 1e5 / PressurePerConcentration).Solve(0, 10);

        new[] { 0.1, 1, 10 }
            .Select(t => PressurePerConcentration * MeanOnTheRight(solution, t))
            .Should()
            .Equal([4429.16, 11605.70, 13100.66], (mean, known) => Math.Abs((mean / known) - 1) < 2e-4);
        (solution.Content(10) / solution.Content(0)).Should().BeApproximately(1, 1e-7);
    }

    [Theory]
    [InlineData("line", false)]
    [InlineData("line", true)]
    [InlineData("mesh", false)]
    [InlineData("mesh", true)]
    public void A_partition_has_the_second_order(string domain, bool isLaw)
    {
        // With k = 1 on the left and 4 on the right, the fluxes of exp(x + t) and of a quarter of it are the same.
        Coefficient wave = Coefficient.OfSpace(Math.Exp) * Coefficient.OfTime(Math.Exp);
        (double ratio, Coefficient law) = isLaw ? (1, 4 * Coefficient.Solution) : (4, null);
        Convergence.ShouldHaveOrder(2, 8, cells =>
        {
            Coefficient byLayer = Coefficient.Layered([0, 0.5, 1], [1, 4]);
            Coefficient byRegion = Coefficient.ByRegion(("west", 1), ("east", 4));
            double value =
                domain == "line"
                    ? new Diffusion1D(Balance.Unit(cells))
                    {
                        Capacity = byLayer,
                        Conductivity = byLayer,
                        Contacts =
                        [
                            new Contact(0.5, double.PositiveInfinity) { Partition = ratio, PartitionLaw = law },
                        ],
                        Left = Boundary.Dirichlet(wave),
                        Right = Boundary.Flux(wave),
                        Initial = x => Math.Exp(x) / byLayer.ValueAt(x, 0),
                    }
                        .Solve(0, 0.5, UnitMeshes.EndOnly(0.5))
                        .ValueAt(0.75, 0.5)
                    : new MeshDiffusion(UnitMeshes.Of("quadrilateral", cells, warp: 0))
                    {
                        Capacity = byRegion,
                        Conductivity = byRegion,
                        Contacts =
                        [
                            new RegionContact("west", "east", double.PositiveInfinity)
                            {
                                Partition = ratio,
                                PartitionLaw = law,
                            },
                        ],
                        Boundaries = [("x0", Boundary.Dirichlet(wave)), ("x1", Boundary.Flux(wave))],
                        Initial = wave / byRegion,
                    }
                        .Solve(0, 0.5, UnitMeshes.EndOnly(0.5))
                        .ValueAt(0.75, 0.5, 0.5);
            return Math.Abs(value - (Math.Exp(1.25) / 4));
        });
    }

    [Fact]
    public void Any_ratio_and_conductance_settle_to_the_flux_of_resistances_in_series() =>
        Gen.Select(Gen.Double[-6, 6], Gen.Double[-3, 3], Gen.Bool)
            .Sample(
                (logRatio, logConductivity, isPerfect) =>
                {
                    (double ratio, double k, double conductance) = (
                        Math.Pow(10, logRatio),
                        Math.Pow(10, logConductivity),
                        isPerfect ? double.PositiveInfinity : 3
                    );
                    var wall = new Diffusion1D(Balance.Unit(10))
                    {
                        Conductivity = Coefficient.Layered([0, 0.5, 1], [1, k]),
                        Contacts = [new Contact(0.5, conductance) { Partition = ratio }],
                        Left = Boundary.Dirichlet(1),
                        Right = Boundary.Dirichlet(0),
                    };
                    double flux = -wall.Solve(0, 1e5, Balance.Tight).BoundaryFlux(Side.Right, 1e5);
                    (flux * (0.5 + (1 / conductance) + (0.5 * ratio / k))).Should().BeApproximately(1, 1e-5);
                },
                seed: "0002tXP34JM1",
                iter: 40,
                threads: 1
            );

    [Fact]
    public void A_mesh_conserves_and_shows_values_beyond_the_initial_range()
    {
        var solid = new MeshDiffusion(UnitMeshes.Of("tetrahedron", 4))
        {
            Contacts = [new RegionContact("east", "west", double.PositiveInfinity) { Partition = 3 }],
            Initial = 1,
        };
        MeshSolution solution = solid.Solve(0, 5);

        solution.Content(5).Should().BeApproximately(1, 1e-6);
        solution.ValueAt(0.9, 0.5, 0.5, 5).Should().BeApproximately(1.5, 1e-5);
    }

    [Theory]
    [InlineData(0, 2, 0.04)]
    [InlineData(10, 0, 0)]
    public void The_law_of_Sieverts_fills_from_empty_and_drains(double start, double held, double settled)
    {
        var wall = new Diffusion1D(Balance.Unit(50))
        {
            Left = Boundary.Dirichlet(held),
            Contacts =
            [
                new Contact(0.5, double.PositiveInfinity)
                {
                    PartitionLaw = 10 * Coefficient.Sqrt(Coefficient.Solution),
                },
            ],
            Initial = x => x < 0.5 ? start : start / 10,
        };
        Solution1D solution = wall.Solve(0, 50);

        solution.ValueAt(1, 50).Should().BeApproximately(settled, 1e-6);
        solution.Statistics.AcceptedSteps.Should().BeLessThan(3000);
    }

    [Fact]
    public void A_law_may_change_with_time()
    {
        Coefficient law = Coefficient.OfTime(t => 3 - Math.Exp(-t)) * Coefficient.Solution / (1 + Coefficient.Solution);
        var wall = new Diffusion1D(Balance.Unit(10))
        {
            Left = Boundary.Dirichlet(2),
            Contacts = [new Contact(0.5, double.PositiveInfinity) { PartitionLaw = law }],
        };

        wall.Solve(0, 50).ValueAt(1, 50).Should().BeApproximately(2, 1e-5);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Only_the_conductivity_across_a_contact_counts(bool varies)
    {
        var plate = new MeshDiffusion(UnitMeshes.Of("quadrilateral", 4, warp: 0))
        {
            ConductivityX = varies ? Coefficient.OfTime(_ => 1e-9) : 1e-9,
            Contacts = [new RegionContact("west", "east", double.PositiveInfinity) { Partition = 3 }],
            Boundaries = [("x0", Boundary.Dirichlet(1)), ("x1", Boundary.Dirichlet(0))],
            Capacity = 1e-9,
            ConductivityY = 1e-3,
        };

        plate.Solve(0, 20).BoundaryFlux("x0", 20).Should().BeApproximately(0.5e-9, 1e-14);
    }

    [Fact]
    public void Bad_contacts_are_refused_by_name()
    {
        FluentActions
            .Invoking(() => new Contact(0.5, 1) { Partition = 0 })
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("Partition must be positive*");
        FluentActions
            .Invoking(() => new Contact(0.5, 1) { PartitionLaw = 3 })
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("PartitionLaw must be made from*");
        Enclosures(3, new Contact(Length / 3, 1) { Partition = 2 }, 1)
            .Invoking(line => line.SolveAdaptive(0, 1, 1e-3))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*does not take a contact with a partition*");
    }
}
