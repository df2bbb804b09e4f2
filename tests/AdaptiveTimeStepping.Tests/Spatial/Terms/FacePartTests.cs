using CsCheck;

namespace AdaptiveTimeStepping.Tests;

public class FacePartTests
{
    private static readonly Coefficient Exact =
        Coefficient.OfSpace((x, y) => Math.Exp(x + y)) * Coefficient.OfTime(t => Math.Exp(2 * t));

    private static Diffusion2D Square(int cells) => new(Balance.Unit(cells), Balance.Unit(cells));

    [Fact]
    public void A_flux_enters_through_the_true_area_wherever_its_edges_lie() =>
        Gen.Select(Gen.Double[0, 0.5], Gen.Double[0.1, 0.5], Gen.Bool, Gen.Bool)
            .Sample(
                (from, width, isCylinder, isNonlinear) =>
                {
                    Coefficient flux = isNonlinear ? Coefficient.OfSolution(_ => 10) : 10;
                    Diffusion2D plate = Square(7) with
                    {
                        Geometry = isCylinder ? Geometry.Cylinder : Geometry.Slab,
                        FaceParts =
                        [
                            new FacePart(
                                "heater",
                                Face.Top,
                                (x, _) => x > from && x < from + width,
                                Boundary.Flux(flux)
                            ),
                        ],
                    };
                    Solution2D solution = plate.Solve(0, 1, Balance.Tight);

                    double power = 10 * width * (isCylinder ? from + (width / 2) : 1);
                    solution.BoundaryFlux("heater", 1).Should().BeApproximately(power, 1e-6);
                    solution.Content(1).Should().BeApproximately(power, 1e-6);
                },
                seed: "0002tXP34JM1",
                iter: 20,
                threads: 1
            );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Its_data_are_read_only_within_it(bool isNonlinear)
    {
        Coefficient inside =
            Coefficient.OfSpace(x => x > 0.33 && x < 0.71 ? 100 : double.NaN)
            * (isNonlinear ? Coefficient.OfSolution(_ => 1) : 1);
        Solution2D solution = (
            Square(10) with
            {
                FaceParts = [new FacePart("chip", Face.Top, (x, _) => x > 0.33 && x < 0.71, Boundary.Flux(inside))],
            }
        ).Solve(0, 1, Balance.Tight);

        solution.Content(1).Should().BeApproximately(38, 1e-6);
        solution.BoundaryFlux(Face.Top, 1).Should().BeApproximately(38, 1e-6);
    }

    [Fact]
    public void A_round_spot_on_a_box_has_its_area()
    {
        var box = new Diffusion3D(Balance.Unit(6), Balance.Unit(3), Balance.Unit(6))
        {
            FaceParts =
            [
                new FacePart("spot", Face.Top, (x, _, z) => double.Hypot(x - 0.4, z - 0.5) < 0.3, Boundary.Flux(1)),
            ],
        };

        box.Solve(0, 1).Content(1).Should().BeApproximately(0.09 * Math.PI, 1e-4);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_held_part_and_a_window_in_a_held_face_have_the_second_order(bool isPartHeld)
    {
        (Boundary held, Boundary flux) = (Boundary.Dirichlet(Exact), Boundary.Flux(Exact));
        double inflow = (Math.Exp(0.75) - Math.Exp(0.25)) * Math.Exp(1.5);
        Convergence.ShouldHaveOrder(2, 32, cells =>
            Math.Abs(Solve(cells).ValueAt(0.5, 0.75, 0.25) - Exact.ValueAt(0.5, 0.75, 0.25))
        );
        Solve(32).BoundaryFlux("middle", 0.25).Should().BeApproximately(inflow, 1e-3 * inflow);

        Solution2D Solve(int cells) =>
            (
                Square(cells).HeldAt(Exact) with
                {
                    Top = isPartHeld ? flux : held,
                    FaceParts =
                    [
                        new FacePart("middle", Face.Top, (x, _) => Math.Abs(x - 0.5) < 0.25, isPartHeld ? held : flux),
                    ],
                    Initial = (x, y) => Math.Exp(x + y),
                }
            ).Solve(0, 0.25, Balance.Tight);
    }

    [Fact]
    public void The_fluxes_of_all_parts_add_up_to_the_change_in_content()
    {
        Diffusion2D plate = Square(8) with
        {
            Conductivity = 1 + (0.1 * Coefficient.Solution),
            VelocityY = 0.5,
            Left = Boundary.Robin(2, 1),
            FaceParts =
            [
                new FacePart("hot", Face.Left, (_, y) => y < 0.5, Boundary.Dirichlet(t => 2 + t)),
                new FacePart("cold", Face.Left, (_, y) => y < 0.25, Boundary.Dirichlet(0)),
                new FacePart("floor", Face.Bottom, (x, _) => x < 0.3, Boundary.Dirichlet(1)),
                new FacePart("tank", Face.Right, (_, y) => y > 0.5, Boundary.Store(1, 0) + Boundary.Robin(1, 3)),
            ],
        };
        Solution2D solution = plate.Solve(0, 0.3, Balance.Tight);

        Balance.ShouldClose(solution, 0.2, solution.Inflow(0.2));
        solution.ValueAt(0, 0.125, 0.2).Should().Be(0);
        solution.ValueAt(0, 0.5, 0.2).Should().Be(2.2);
    }

    [Fact]
    public void A_part_that_cannot_work_is_refused_by_name()
    {
        Refused(
            new("far", Face.Top, (x, _) => x > 2, Boundary.Flux(1)),
            "FaceParts[\"far\"] covers nothing of the face Top*"
        );
        Refused(new("thin", Face.Top, (x, _) => x < 0.01, Boundary.Dirichlet(1)), "*too narrow to hold a node*");
        Refused(new("ring", Face.Top, (x, _) => x < 0.5, Boundary.Periodic), "*cannot be Periodic*");
        (
            Square(4).HeldAt(0) with
            {
                FaceParts = [new("slit", Face.Top, (x, _) => x is > 0.25 and < 0.5, Boundary.Flux(1))],
            }
        )
            .Invoking(plate => plate.Solve(0, 1))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*too narrow to free a node*");
        Square(4)
            .Solve(0, 1)
            .Invoking(solution => solution.BoundaryFlux("lid", 1))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*\"lid\", and there are none*");

        static void Refused(FacePart part, string message) =>
            (Square(4) with { FaceParts = [part] })
                .Invoking(plate => plate.Solve(0, 1))
                .Should()
                .Throw<ArgumentException>()
                .WithMessage(message);
    }
}
