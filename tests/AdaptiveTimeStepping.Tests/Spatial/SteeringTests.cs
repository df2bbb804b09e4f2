namespace AdaptiveTimeStepping.Tests;

public class SteeringTests
{
    [Fact]
    public void Probes_and_doses_steer_grids_of_any_dimension()
    {
        // A uniform 1, and 1 more at t = 0.25, decays to 0.5 when e⁻ᵗ (1 + e^0.25) = 0.5.
        Grid1D axis = Grid1D.Uniform(0, 1, 4);
        var line = new Diffusion1D(axis) { Reaction = 1, Initial = _ => 1 };
        var plate = new Diffusion2D(axis, axis) { Reaction = 1, Initial = (_, _) => 1 };
        var block = new Diffusion3D(axis, axis, axis) { Reaction = 1, Initial = (_, _, _) => 1 };
        static SolverOptions Options(SolverEvent half, Dose dose) =>
            new() { Events = [half with { Stops = true }], Doses = [dose] };

        Solution2D stopped = plate.Solve(0, 9, Options(plate.Crossing(0.3, 0.9, 0.5), plate.Dose(0.25, (_, _) => 1)));
        double[] ends =
        [
            line.Solve(0, 9, Options(line.Crossing(0.3, 0.5), line.Dose(0.25, _ => 1))).End,
            stopped.End,
            block.Solve(0, 9, Options(block.Crossing(0.3, 0.9, 0, 0.5), block.Dose(0.25, (_, _, _) => 1))).End,
        ];

        ends.Should().OnlyContain(end => Math.Abs(end - Math.Log(2 * (1 + Math.Exp(0.25)))) < 1e-6);
        stopped
            .Continue(stopped.End + 1, new SolverOptions())
            .ValueAt(0.5, 0.5, stopped.End + 1)
            .Should()
            .BeApproximately(0.5 / Math.E, 1e-6);
    }

    [Fact]
    public void A_probe_beside_a_moving_wall_reads_the_wall()
    {
        var rod = new Diffusion1D(Grid1D.Uniform(0, 1, 4))
        {
            Capacity = 0,
            Left = Boundary.Dirichlet(t => t),
            Right = Boundary.Dirichlet(0),
        };
        rod.Solve(0, 2, new SolverOptions { Events = [rod.Crossing(0.1, 0.45)] })
            .Events.Single()
            .Time.Should()
            .BeApproximately(0.5, 1e-9);
    }

    [Fact]
    public void The_outputs_of_probes_are_the_values_there_in_the_order_given()
    {
        // With no capacity, u = t (1 − x).
        Grid1D axis = Grid1D.Uniform(0, 1, 4);
        var rod = new Diffusion1D(axis)
        {
            Capacity = 0,
            Left = Boundary.Dirichlet(t => t),
            Right = Boundary.Dirichlet(0),
        };
        var plate = new Diffusion2D(axis, axis)
        {
            Capacity = 0,
            Left = rod.Left,
            Right = rod.Right,
        };
        foreach (
            (LinearProblem problem, OutputMap probes) in new[]
            {
                (rod.ToProblem(), rod.Probes(0.6, 0, 0.1)),
                (plate.ToProblem(), plate.Probes((0.6, 0.3), (0, 1), (0.1, 0.5))),
            }
        )
        {
            double[] streamed = null;
            problem.Solve(
                0,
                3,
                new SolverOptions
                {
                    Outputs = probes,
                    OutputTimes = [2],
                    OnOutput = (_, values) => streamed = values.ToArray(),
                }
            );

            probes.Count.Should().Be(3);
            streamed.Should().Equal([0.8, 2, 1.8], (a, b) => Math.Abs(a - b) < 1e-9);
            problem
                .Solve(0, 3, new SolverOptions { Outputs = probes })
                .OutputsAt(2)
                .Should()
                .Equal([0.8, 2, 1.8], (a, b) => Math.Abs(a - b) < 1e-9);
        }
    }

    [Fact]
    public void Coupled_fields_are_steered_by_their_number()
    {
        // A dose of 1 in field 1 at t = 0.25 turns into field 0, which is then 1 − e^(0.25 − t).
        var empty = new Diffusion1D(Grid1D.Uniform(0, 1, 4));
        var system = new CoupledDiffusion1D(empty, empty)
        {
            Couplings = [Coupling.Conversion(from: 1, to: 0, rate: 1)],
        };

        CoupledSolution1D solution = system.Solve(
            0,
            9,
            new SolverOptions
            {
                Doses = [system.Dose(1, 0.25, _ => 1)],
                Events = [system.Crossing(0, 0.3, level: 0.75) with { Stops = true }],
                Outputs = system.Probes((1, 0.9), (0, 0.3)),
            }
        );

        solution.End.Should().BeApproximately(0.25 + Math.Log(4), 1e-5);
        solution.OutputsAt(solution.End).Should().Equal([0.25, 0.75], (a, b) => Math.Abs(a - b) < 1e-6);
        solution.Field(1).ValueAt(0.9, 1.25).Should().BeApproximately(1 / Math.E, 1e-6);
        system.Invoking(s => s.Crossing(2, 0.3, 1)).Should().Throw<ArgumentException>().WithMessage("field*2*");
    }

    [Fact]
    public void An_algebraic_field_that_starts_as_rounding_needs_no_tolerance_of_its_own()
    {
        var u = new Diffusion1D(Grid1D.Uniform(0, 1, 200)) { Initial = x => 1 + double.CosPi(x) };
        var system = new CoupledDiffusion1D(
            u,
            u with
            {
                Capacity = 3,
            },
            u with
            {
                Capacity = 0,
                Conductivity = 0,
                Reaction = 1,
            }
        )
        {
            Couplings = [Coupling.Reaction(2, 0, 1), Coupling.Reaction(2, 1, -1)],
        };

        Math.Abs(system.Solve(0, 1).Field(2).ValueAt(0, 0.1))
            .Should()
            .BeApproximately(Math.Exp(-0.1 * Math.PI * Math.PI / 3) - Math.Exp(-0.1 * Math.PI * Math.PI), 1e-4);
        system.Solve(0, 0).Field(2).ValueAt(0, 0).Should().BeApproximately(0, 1e-14);
    }
}
