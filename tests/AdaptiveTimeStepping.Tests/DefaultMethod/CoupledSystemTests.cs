namespace AdaptiveTimeStepping.Tests;

/// <summary>Coupled fields on which rounding, or the error estimate itself, can ruin a run.</summary>
public class CoupledSystemTests
{
    public static TheoryData<double, string> StiffRates =>
        new()
        {
            { 1e9, "constant" },
            { 1e12, "constant" },
            { 1e12, "weighted" },
            { 1e12, "general" },
        };

    [Fact]
    public void Fields_that_turn_into_each_other_are_followed_through_thousands_of_periods()
    {
        var first = new Diffusion1D(Grid1D.Uniform(0, 1, 100))
        {
            Conductivity = 0.01,
            Left = Boundary.Dirichlet(0),
            Right = Boundary.Dirichlet(1),
            Initial = _ => 0.5,
        };
        var system = new CoupledDiffusion1D(first, first with { Left = first.Right, Right = first.Left })
        {
            Couplings = [Coupling.CrossDiffusion(0, 1, -1), Coupling.CrossDiffusion(1, 0, 1)],
        };

        // w = u + iv obeys w_t = (0.01 + i) w_xx, and starts (1 − i)(1/2 − x) from its steady state.
        double Term(int mode)
        {
            double amplitude =
                Enumerable.Range(1, 99).Sum(j => (0.5 - (j / 100.0)) * double.SinPi(mode * j / 100.0)) / 50;
            double rate = 4e4 * Math.Pow(double.SinPi(mode / 200.0), 2);
            return amplitude * double.SinPi(mode / 4.0) * Math.Exp(-0.01 * rate) * (Math.Cos(rate) - Math.Sin(rate));
        }

        double exact = 0.25 + Enumerable.Range(1, 99).Sum(Term);
        system.Solve(0, 1).Field(0).ValueAt(0.25, 1).Should().BeApproximately(exact, 1e-6);
    }

    // Both fields are insulated cosines, which decay at the rate of that mode of the grid.
    [Theory]
    [InlineData(1e-7)]
    [InlineData(1e-8)]
    [InlineData(1e-9)]
    public void A_trace_is_not_lost_in_the_rounding_of_a_field_that_has_since_decayed(double trace)
    {
        const int Cells = 18;
        var grid = Grid1D.Uniform(0, 1, Cells);
        var system = new CoupledDiffusion1D(
            new Diffusion1D(grid) { Conductivity = 0.8, Initial = x => double.CosPi(x) + double.CosPi(7 * x) },
            new Diffusion1D(grid) { Conductivity = 0.01, Initial = x => trace * (2 + double.CosPi(x)) }
        );
        double cosineRate = 0.01 * Math.Pow(2 * Cells * Math.Sin(Math.PI / (2 * Cells)), 2);
        var options = new SolverOptions
        {
            RelativeTolerance = 1e-9,
            ToleranceNorm = ToleranceNorm.Maximum,
            OutputTimes = [1],
        };

        CoupledSolution1D solution = system.Solve(0, 1, options);

        solution.MeetsTolerance.Should().BeTrue();
        (solution.Field(1).ValueAt(0, 1) / trace).Should().BeApproximately(2 + Math.Exp(-cosineRate), 3e-9);
    }

    // The fields are equal at once, and the cosine is zero in the middle. So the value there is the mean, 2 / (1 + 3).
    [Theory]
    [MemberData(nameof(StiffRates))]
    public void A_stiff_exchange_does_not_round_the_diffusion_away(double rate, string form)
    {
        var grid = Grid1D.Uniform(0, 1, 16);
        Coefficient exchange = form switch
        {
            "weighted" => rate * Coefficient.OfTime(t => 1 + (t / 7)),
            "general" => Coefficient.OfSpaceTime((_, t) => rate * (1 + (t / 7))),
            _ => rate,
        };
        var system = new CoupledDiffusion1D(
            new Diffusion1D(grid) { Conductivity = 1.0 / 64, Initial = x => 2 + double.CosPi(x) },
            new Diffusion1D(grid) { Capacity = 3, Conductivity = 3.0 / 64 }
        )
        {
            Couplings = [Coupling.Exchange(0, 1, exchange)],
        };
        double cosineRate = Math.Pow(2 * 16 * Math.Sin(Math.PI / 32), 2) / 64;

        CoupledSolution1D solution = system.Solve(
            0,
            10,
            new()
            {
                RelativeTolerance = 1e-9,
                AbsoluteTolerance = 1e-12,
                OutputTimes = [10],
            }
        );

        solution.MeetsTolerance.Should().BeTrue();
        solution.Field(0).ValueAt(0.5, 10).Should().BeApproximately(0.5, 5e-10);
        solution.Field(0).ValueAt(0, 10).Should().BeApproximately(0.5 + (Math.Exp(-10 * cosineRate) / 4), 1e-9);
    }

    [Fact]
    public void A_block_that_conducts_a_trillion_times_better_loses_no_heat()
    {
        var grid = Grid1D.Uniform(0, 1, 10);
        var plate = new Diffusion2D(grid, grid)
        {
            Conductivity = Coefficient.OfSpace((x, y) => x > 0.3 && x < 0.7 && y > 0.3 ? 1e12 : 1),
            Initial = (x, _) => 1 + double.CosPi(x),
        };

        Solution2D solution = plate.Solve(0, 1, new() { RelativeTolerance = 1e-8, OutputTimes = [1] });

        solution.MeetsTolerance.Should().BeTrue();
        solution.Content(1).Should().BeApproximately(1, 1e-8);
    }

    // The diffusivities 0.01 ± i make waves that BDF is barely stable on.
    [Fact]
    public void The_error_estimate_stays_bounded_on_waves()
    {
        var first = new Diffusion1D(Grid1D.Uniform(0, 1, 24))
        {
            Conductivity = 0.01,
            Left = Boundary.Dirichlet(0),
            Right = Boundary.Dirichlet(1),
            Initial = _ => 0.5,
        };
        var system = new CoupledDiffusion1D(first, first with { Left = first.Right, Right = first.Left })
        {
            Couplings = [Coupling.CrossDiffusion(0, 1, -1), Coupling.CrossDiffusion(1, 0, 1)],
        };
        double[] exact = new ExactSystem(system.ToProblem(), new Wave(0, 0)).Solve(1)[^1];
        CoupledDiffusion1D onBdf = system with
        {
            Fields = [first with { Source = Coefficient.OfSpaceTime((_, _) => 0) }, system.Fields[1]],
        };

        Solution solution = onBdf.Solve(
            0,
            1,
            new()
            {
                RelativeTolerance = 1e-4,
                AbsoluteTolerance = 1e-4,
                OutputTimes = [1],
            }
        );

        (solution.Statistics.Scheme, solution.MeetsTolerance).Should().Be(("Bdf", true));
        solution.StateAt(1).Should().Equal(exact, (found, value) => Math.Abs(found - value) < 4e-4);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_algebraic_field_that_passes_zero_does_not_stall_the_run(bool isGeneral)
    {
        var grid = Grid1D.Uniform(0, 1, 40);
        Coefficient drive = isGeneral
            ? Coefficient.OfSpaceTime((_, t) => Math.Cos(100 * t))
            : Coefficient.OfTime(t => Math.Cos(100 * t));
        var system = new CoupledDiffusion1D(
            new Diffusion1D(grid) { Left = Boundary.Dirichlet(t => Math.Sin(100 * t)), Initial = x => x < 0.4 ? 1 : 0 },
            new Diffusion1D(grid)
            {
                Capacity = 0,
                Conductivity = 0,
                Reaction = 1,
                Source = drive,
            }
        )
        {
            Couplings = [Coupling.Reaction(1, 0, -50), Coupling.Reaction(0, 1, 1)],
        };

        CoupledSolution1D solution = system.Solve(0, 1, new() { RelativeTolerance = 1e-6, AbsoluteTolerance = 1e-10 });

        // The value is that of dG(2) at the same tolerances.
        solution.Field(0).ValueAt(0.5, 1).Should().BeApproximately(0.0022720857, 2e-9);
        solution.MeetsTolerance.Should().BeTrue();
        solution.Statistics.AcceptedSteps.Should().BeLessThan(isGeneral ? 10_000 : 50);
    }
}
