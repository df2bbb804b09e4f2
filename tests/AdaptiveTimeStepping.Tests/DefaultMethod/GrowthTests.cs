using CsCheck;

namespace AdaptiveTimeStepping.Tests;

/// <summary>Parts of the data that start below the tolerance, and grow.</summary>
public class GrowthTests
{
    // The cosine decays, and the solution looks steady until the mean of 10⁻⁷ has grown.
    [Theory]
    [InlineData(4, 0.56)]
    [InlineData(4, 0.31)]
    [InlineData(3000, 0.68)]
    public void A_brief_burst_of_growth_lifts_a_seed_that_is_below_the_tolerance(int cells, double middle)
    {
        const double Width = 0.02;
        var rod = new Diffusion1D(Grid1D.Uniform(0, 1, cells))
        {
            Initial = _ => 1e-9,
            Reaction = Coefficient.OfTime(t =>
                -20 / (Width * Math.Sqrt(Math.PI)) * Math.Exp(-Math.Pow((t - middle) / Width, 2))
            ),
        };

        Solution1D solution = rod.Solve(
            0,
            1,
            new SolverOptions
            {
                RelativeTolerance = 1e-3,
                AbsoluteTolerance = 1e-5,
                OutputTimes = [1],
            }
        );

        double error = Math.Abs((solution.ValueAt(0.5, 1) / (1e-9 * Math.Exp(20))) - 1) / 1e-3;
        error.Should().BeLessThan(Math.Max(1, solution.GlobalErrorEstimate.Value));
        solution.GlobalErrorEstimate.Should().BeLessThan(2);
    }

    [Theory]
    [InlineData(25, false)]
    [InlineData(25, true)]
    [InlineData(1e6, false)]
    public void A_state_that_will_grow_is_not_steady(double end, bool isNamed)
    {
        var rod = new Diffusion1D(Grid1D.Uniform(0, 1, 50)) { Reaction = -1, Initial = x => double.CosPi(x) + 1e-7 };
        var options = new SolverOptions
        {
            RelativeTolerance = 1e-3,
            StopAtSteadyState = true,
            MaxStep = 0.1,
            Scheme = isNamed ? new Bdf() : null,
            Events = [rod.Crossing(0.5, 1) with { Stops = true }],
        };

        Solution1D solution = rod.Solve(0, end, options);

        solution.StopReason.Should().Be(StopReason.Event);
        solution.End.Should().BeApproximately(Math.Log(1e7), 0.1);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_small_field_that_grows_is_kept(bool hasOutputs)
    {
        var grid = Grid1D.Uniform(0, 1, 50);
        var system = new CoupledDiffusion1D(
            new Diffusion1D(grid) { Initial = x => x < 0.5 ? 1 : 0 },
            new Diffusion1D(grid) { Reaction = -15, Initial = x => 1e-6 }
        );
        var options = new SolverOptions
        {
            RelativeTolerance = 1e-3,
            AbsoluteTolerance = 1e-6,
            OutputTimes = hasOutputs ? [1] : null,
        };

        CoupledSolution1D solution = system.Solve(0, 1, options);

        (solution.Statistics.Scheme, solution.MeetsTolerance).Should().Be(("Exponential", true));
        solution.Field(1).ValueAt(0.5, 1).Should().BeApproximately(1e-6 * Math.Exp(15), 3e-3);
    }

    [Fact]
    public void A_tail_below_rounding_that_grows_is_followed_by_stepping()
    {
        var rod = new Diffusion1D(Grid1D.Uniform(0, 1, 100))
        {
            Conductivity = 0.01,
            Reaction = Coefficient.OfSpace(x => x > 0.9 ? -40 : 0),
            Initial = x => x < 0.105 ? 1 : 0,
        };
        double exact = new ExactSystem(rod.ToProblem(), new Wave(0, 0)).Solve(1)[^1][^1];
        var options = new SolverOptions
        {
            AbsoluteTolerance = 1e-9,
            OutputTimes = [1],
            ToleranceNorm = ToleranceNorm.Maximum,
        };

        Solution1D solution = rod.Solve(0, 1, options);

        exact.Should().BeApproximately(2.047e-6, 1e-9);
        solution.MeetsTolerance.Should().BeTrue();
        solution.ValueAt(1, 1).Should().BeApproximately(exact, 1e-9);
    }

    // The reaction is uniform, so the mean grows as e^(rate · t) while every other mode decays.
    [Fact]
    public void A_small_mean_that_grows_is_kept_on_a_large_grid() =>
        Seeded.Check(Gen.Select(Gen.Double[4, 15], Gen.Int[20, 48], Gen.Bool), 12, sample =>
        {
            (double rate, int cells, bool changes) = sample;
            var grid = Grid1D.Uniform(0, 1, 2 * cells);
            double seed = Math.Exp(-rate);
            var plate = new Diffusion2D(grid, grid)
            {
                Conductivity = 5,
                Reaction = -rate * (changes ? Coefficient.OfTime(t => 2 * t) : 1),
                Initial = (x, y) => seed + ((x - 0.5) * (1 + y)),
            };
            var options = new SolverOptions
            {
                RelativeTolerance = 1e-3,
                AbsoluteTolerance = 1e-3,
                OutputTimes = [1],
            };

            Solution2D solution = plate.Solve(0, 1, options);

            solution.MeetsTolerance.Should().BeTrue();
            solution.ValueAt(0.5, 0.5, 1).Should().BeApproximately(1, 2e-3);
        });

    // u = cos ωt solves u′ = μ (u − cos ωt) − ω sin ωt, and every error grows as e^(μt).
    [Fact]
    public void An_unstable_path_is_followed_or_flagged() =>
        Seeded.Check(Gen.Select(Gen.Double[3, 22], Gen.Double[0.3, 6], Gen.Double[-8, -3], Gen.Bool), 150, sample =>
        {
            (double rate, double frequency, double digits, bool isGeneral) = sample;
            double Source(double t) => (-rate * Math.Cos(frequency * t)) - (frequency * Math.Sin(frequency * t));
            var problem = new LinearProblem(new DiagonalOperator([-rate]), [1])
            {
                Source = isGeneral
                    ? RightHandSide.General(1, (t, f) => f[0] = Source(t))
                    : RightHandSide.Scaled(Source, [1]),
            };
            double tolerance = Math.Pow(10, digits);
            var options = new SolverOptions
            {
                RelativeTolerance = tolerance,
                AbsoluteTolerance = tolerance,
                OutputTimes = [1],
            };

            Solution solution = problem.Solve(0, 1, options);

            double error = Math.Abs(solution.ComponentAt(0, 1) - Math.Cos(frequency));
            bool isWithin = error <= tolerance * (1 + Math.Abs(Math.Cos(frequency)));
            bool isEasy = Math.Exp(rate) * 1e-10 < tolerance;
            (solution.MeetsTolerance.Value ? isWithin : !isEasy).Should().BeTrue();
        });

    [Theory]
    [InlineData(4)]
    [InlineData(12)]
    [InlineData(35)]
    public void The_probe_finds_a_single_growing_mode_among_many(double rate)
    {
        // The rod's slowest mode decays at (2n sin(π/2n))², and the next about four times as fast.
        const int Cells = 400;
        double slowest = 20 * Math.Pow(2 * Cells * Math.Sin(Math.PI / (2 * Cells)), 2);
        var rod = new Diffusion1D(Grid1D.Uniform(0, 1, Cells))
        {
            Conductivity = 20,
            Reaction = -slowest - rate,
            Left = Boundary.Dirichlet(0),
            Right = Boundary.Dirichlet(0),
        };

        GrowthProbe.RateAt(Runs.Of(rod.ToProblem()), 0, span: 1).Should().BeApproximately(rate, 0.01 * rate);
    }

    [Fact]
    public void Diffusion_with_flow_and_exchange_needs_no_probe()
    {
        var pipe = new Diffusion1D(Grid1D.Uniform(0, 1, 30)) { Velocity = 40, Right = Boundary.Outflow };
        var pair = new CoupledDiffusion1D(pipe, pipe) { Couplings = [Coupling.Exchange(0, 1, 100)] };
        ProblemRun[] runs = [Runs.Of(pipe.ToProblem()), Runs.Of(pair.ToProblem())];

        runs.Select(run => GrowthProbe.RateAt(run, 0, span: 1)).Should().Equal(0, 0);
        runs.Select(run => run.Work.LinearSolves).Should().Equal(0, 0);
    }
}
