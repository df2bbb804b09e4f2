namespace AdaptiveTimeStepping.Tests;

/// <summary>Sudden changes and strong flow, on meshes that do not resolve them.</summary>
public class MeshShockTests
{
    private static readonly double[] Times = [1e-6, 1e-5, 1e-4, 1e-3, 1e-2];

    private static readonly Dictionary<string, Func<MeshDiffusion, MeshDiffusion>> Shocks = new()
    {
        ["held"] = cold => cold with { Boundaries = [("inside", Boundary.Dirichlet(100))] },
        ["ramp"] = cold =>
            cold with
            {
                Boundaries = [("inside", Boundary.Robin(1e4, t => 20 + (1e4 * t))), ("outside", Boundary.Robin(5, 20))],
            },
        ["fire"] = cold =>
            cold with
            {
                Boundaries = [("inside", Boundary.Radiation(0.9, 1000, TemperatureScale.Celsius))],
            },
        ["flux"] = cold => cold with { Boundaries = [("outside", Boundary.Flux(1e4))] },
        ["source"] = cold =>
            cold with
            {
                Source = Coefficient.ByRegion(("bar", 1e6)) * Coefficient.OfTime(t => 1 + Math.Sin(900 * t)),
            },
    };

    // Tetrahedra from Gmsh have obtuse angles.
    private static MeshDiffusion Cold => new(UnitMeshes.Model("iso-10211-4.msh").Scaled(0.001)) { Initial = 20 };

    [Theory]
    [InlineData("held", 1)]
    [InlineData("held", 2)]
    [InlineData("ramp", 1)]
    [InlineData("fire", 1)]
    [InlineData("flux", 1)]
    [InlineData("source", 1)]
    public void By_default_nothing_falls_below_the_initial_value(string shock, int degree)
    {
        MeshSolution solution = Shocks[shock]
            (Cold with { Degree = degree })
            .Solve(0, 0.01, new SolverOptions { RelativeTolerance = 1e-4, OutputTimes = Times });

        Times.SelectMany(solution.ValuesAt).Min().Should().Be(20);
        Times.Min(t => solution.Minimum(t).Value).Should().Be(20);
        Enumerable
            .Range(0, 50)
            .Min(i => solution.ValueAt(0.3, 0.3, 0.004 * i, 1e-4))
            .Should()
            .BeGreaterThanOrEqualTo(20);
        solution.Maximum(0.01).Value.Should().BeGreaterThan(50);
    }

    [Fact]
    public void Nor_does_a_quench_rise_above_it_even_when_continued()
    {
        MeshSolution first = (Cold with { Boundaries = [("inside", Boundary.Dirichlet(-60))] }).Solve(0, 1e-5);

        first.Maximum(1e-5).Value.Should().Be(20);
        first.Continue(1e-4).Maximum(1e-4).Value.Should().Be(20);
    }

    [Fact]
    public void A_named_discretisation_shows_its_own_undershoot()
    {
        double Undershoot(Discretization named)
        {
            MeshSolution solution = Shocks["held"](Cold with { Discretization = named }).Solve(0, 0.01);
            return 20 - Times.Min(t => solution.Minimum(t).Value);
        }

        Undershoot(Discretization.LumpedFiniteElements)
            .Should()
            .BeInRange(0.1, Undershoot(Discretization.FiniteElements));
    }

    [Theory]
    [InlineData("cold pulse")]
    [InlineData("sink")]
    [InlineData("decay")]
    [InlineData("nonlinear decay")]
    [InlineData("general")]
    [InlineData("dose")]
    [InlineData("event")]
    [InlineData("switch")]
    public void Real_cooling_is_not_cut_off(string cause)
    {
        double ambient = 20;
        var plate = new MeshDiffusion(UnitMeshes.Of("triangle", 4)) { Initial = 20 };
        var atHalf = new SolverEvent((t, _) => t - 0.5);
        (MeshDiffusion equation, SolverOptions options) = cause switch
        {
            "cold pulse" => (
                plate with
                {
                    Boundaries = [("x0", Boundary.Flux(t => -400 * Math.Exp(-1e4 * (t - 0.4) * (t - 0.4))))],
                },
                null
            ),
            "sink" => (plate with { Source = Coefficient.ByRegion(("west", 1), ("east", -9)) }, null),
            "decay" => (plate with { Reaction = 1 }, null),
            "nonlinear decay" => (plate with { Source = -Coefficient.Sqrt(Coefficient.Solution) }, null),
            "general" => (plate with { Source = Coefficient.OfSpaceTime((x, t) => -20 * x * t) }, null),
            "dose" => (plate, new SolverOptions { Doses = [plate.Dose(0.5, -5)] }),
            "event" => (plate, new SolverOptions { Events = [atHalf with { Change = (_, state) => state.Fill(3) }] }),
            _ => (
                plate with
                {
                    Boundaries = [("x0", Boundary.Robin(9, _ => ambient))],
                },
                new SolverOptions { Events = [atHalf with { Change = (_, _) => ambient = 0 }] }
            ),
        };
        double shown = equation.Solve(0, 1, options).ValueAt(0.3, 0.4, 1);
        ambient = 20;
        double own = (equation with { Discretization = Discretization.LumpedFiniteElements })
            .Solve(0, 1, options)
            .ValueAt(0.3, 0.4, 1);

        shown.Should().Be(own).And.BeLessThan(19);
    }

    [Theory]
    [MemberData(nameof(UnitMeshes.ShapesAndDegrees), MemberType = typeof(UnitMeshes))]
    public void A_layer_at_the_outlet_of_a_strong_flow_does_not_oscillate(string shape, int degree) =>
        ShouldNotOscillate(
            new MeshDiffusion(UnitMeshes.Of(shape, shape is "triangle" or "quadrilateral" ? 8 : 8 / degree))
            {
                Degree = degree,
                Conductivity = 1e-4,
            },
            degree == 1 ? 0.002 : 0.1
        );

    [Fact]
    public void Nor_does_it_with_a_nonlinear_conductivity() =>
        ShouldNotOscillate(
            new MeshDiffusion(UnitMeshes.Of("triangle", 8)) { Conductivity = 1e-4 * (2 + Coefficient.Solution) },
            0.002
        );

    [Theory]
    [InlineData("triangle", 0.2)]
    [InlineData("quadrilateral", 0.02)]
    public void A_conductivity_that_falls_far_below_its_initial_value_is_stabilised_too(string shape, double allowed) =>
        ShouldNotOscillate(
            new MeshDiffusion(UnitMeshes.Of(shape, 8, warp: 0))
            {
                Conductivity = Coefficient.Table(Coefficient.Solution, [0, 0.3], [1, 1e-3]),
            },
            allowed
        );

    [Fact]
    public void An_oblique_flow_over_a_disc_stays_between_its_boundary_values()
    {
        var disc = new MeshDiffusion(UnitMeshes.Model("disc.msh").Refined())
        {
            Conductivity = 0,
            VelocityX = 1,
            VelocityY = 0.6,
            Boundaries = [("rim", Boundary.Dirichlet(Coefficient.OfSpace((x, y) => x + y < -0.5 ? 1 : 0)))],
        };

        disc.Solve(0, 5, UnitMeshes.EndOnly(5)).ValuesAt(5).Should().OnlyContain(u => u > -1e-6 && u < 1 + 1e-6);
    }

    [Theory]
    [MemberData(nameof(UnitMeshes.ShapesAndDegrees), MemberType = typeof(UnitMeshes))]
    public void A_flow_along_the_edges_spreads_nothing_across_itself(string shape, int degree)
    {
        Coefficient stripes = Coefficient.OfSpace((_, y) => y * y);
        var channel = new MeshDiffusion(UnitMeshes.Of(shape, 2, warp: 0))
        {
            Degree = degree,
            Conductivity = 0,
            VelocityX = 1,
            Boundaries = [("x0", Boundary.Dirichlet(stripes)), ("x1", Boundary.Outflow)],
        };

        channel.Solve(0, 40, UnitMeshes.EndOnly(40, 1e-6)).At(1, 0.5, 0.5, 40).Should().BeApproximately(0.25, 1e-4);
    }

    [Fact]
    public void A_state_that_was_set_is_read_as_it_is()
    {
        using MeshStepper stepper = new MeshDiffusion(UnitMeshes.Of("triangle", 2)) { Initial = 20 }.CreateStepper(
            0,
            2
        );
        stepper.AdvanceTo(1);

        stepper.SetState([.. stepper.State.ToArray().Select(value => value - 5)]);

        stepper.Mean().Should().BeApproximately(15, 1e-9);
        stepper.Solution.Mean(1).Should().BeApproximately(20, 1e-9);
    }

    [Fact]
    public void Without_a_capacity_there_is_no_maximum_principle()
    {
        // u″ + 9u = 0 with u(0) = 1 and u′(1) = 0.
        var plate = new MeshDiffusion(UnitMeshes.Of("quadrilateral", 8))
        {
            Degree = 2,
            Capacity = 0,
            Reaction = -9,
            Boundaries = [("x0", Boundary.Dirichlet(1))],
        };

        plate.Solve(0, 1).ValueAt(1, 0.5, 1).Should().BeApproximately(1 / Math.Cos(3), 1e-3);
    }

    [Fact]
    public void A_peak_between_nodes_is_not_cut_off()
    {
        var plate = new MeshDiffusion(UnitMeshes.Of("quadrilateral", 2, warp: 0))
        {
            Degree = 2,
            Initial = Coefficient.OfSpace(x => 1 - Math.Pow(x - 0.4, 2)),
        };

        plate.Solve(0, 1e-6).ValueAt(0.4, 0.3, 0).Should().BeApproximately(1, 1e-12);
    }

    private static void ShouldNotOscillate(MeshDiffusion channel, double allowed)
    {
        MeshSolution steady = (
            channel with
            {
                VelocityX = 1,
                Boundaries = [("x0", Boundary.Dirichlet(1)), ("x1", Boundary.Dirichlet(0))],
            }
        ).Solve(0, 20, UnitMeshes.EndOnly(20, 1e-5));

        steady.Minimum(20).Value.Should().BeGreaterThan(-allowed);
        steady.Maximum(20).Value.Should().BeLessThan(1 + allowed);
        steady.At(0.5, 0.5, 0.5, 20).Should().BeApproximately(1, allowed);
    }
}
