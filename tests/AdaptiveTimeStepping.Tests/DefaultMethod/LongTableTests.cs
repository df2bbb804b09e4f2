namespace AdaptiveTimeStepping.Tests;

/// <summary>Tables of hundreds of rows, against dG(3) on steps that are graded after each row.</summary>
public class LongTableTests
{
    private const int Rows = 210;
    private const double Hour = 3600;
    private const double End = Rows * Hour;

    // As a share of the tolerance.
    private const double ErrorOfReference = 0.01;

    private static readonly double[] Hours = [.. Enumerable.Range(0, Rows + 1).Select(row => row * Hour)];

    // The fractions of each row at which the reference ends a step, and is compared.
    private static readonly double[] Fractions = [1e-4, 1e-3, .004, .01, .02, .04, .08, .15, .25, .4, .6, .8, 1];

    private static readonly double[] Checks =
    [
        .. Hours[..^1].SelectMany(start => Fractions.Select(fraction => start + (fraction * Hour))),
    ];

    private static readonly Diffusion1D Wall = new(Grid1D.Uniform(0, 0.1, cells: 12))
    {
        Capacity = 1.5e6,
        Conductivity = 0.8,
        Right = Boundary.Robin(Noise(seed: 1, 5, 35), Noise(seed: 2, -3, 9)),
        Initial = x => 3,
    };

    private static readonly Dictionary<string, Diffusion1D> Walls = new()
    {
        ["noisy transfer"] = Wall,
        ["held value"] = Wall with { Right = Boundary.Dirichlet(Noise(seed: 3, -3, 9)) },
        ["consistent mass"] = Wall with { Discretization = Discretization.FiniteElements },
        ["flow"] = Wall with { Velocity = 20, Left = Boundary.Dirichlet(3) },
        ["growth"] = Wall with { Reaction = -20, Right = Boundary.Flux(Noise(seed: 4, 0, 50)) },
        ["conductivity"] = Wall with { Conductivity = Coefficient.OfTime(Noise(seed: 5, 0.5, 1.5)) },
        ["jumps"] = Wall with { Left = Boundary.Flux(TimeSeries.Held(Hours, Samples(seed: 6, 0, 50))) },
        ["fast source"] = Wall with { Source = Coefficient.OfSpaceTime((x, t) => 1e3 * Math.Sin(x + (t / 400))) },
    };

    public static TheoryData<string> Kinds => [.. Walls.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_tolerance_is_delivered_and_the_estimate_is_honest(string kind)
    {
        Solution1D reference = Reference(Walls[kind]);
        foreach (double tolerance in (double[])[1e-3, 1e-5, 1e-7])
        {
            foreach (double[] outputs in (double[][])[null, Hours, [End / 3, End]])
            {
                var options = new SolverOptions
                {
                    RelativeTolerance = tolerance,
                    AbsoluteTolerance = tolerance,
                    OutputTimes = outputs,
                };
                Solution1D solution = Walls[kind].Solve(0, End, options);

                double error = WorstError(solution, reference, outputs ?? Checks) / tolerance;
                solution.Statistics.Scheme.Should().StartWith(kind == "growth" ? "Exponential" : "Radau");
                solution.MeetsTolerance.Should().BeTrue();
                double bound = Math.Clamp(2 * solution.GlobalErrorEstimate.Value, ErrorOfReference, 1);
                error.Should().BeLessThan(bound, $"the tolerance is {tolerance}, with {outputs?.Length} outputs");
            }
        }
    }

    [Theory]
    [InlineData(false, 10)]
    [InlineData(true, 5)]
    public void Sharp_corners_take_a_fraction_of_the_steps_of_bdf(bool isDense, int factor)
    {
        var options = new SolverOptions { OutputTimes = isDense ? null : Hours };
        SolverStatistics work = Wall.Solve(0, End, options).Statistics;
        SolverStatistics named = Wall.Solve(0, End, options with { Scheme = new Bdf() }).Statistics;

        work.Scheme.Should().Be("Radau");
        (work.AcceptedSteps + work.RejectedSteps).Should().BeLessThan(named.AcceptedSteps / factor);
    }

    [Fact]
    public void A_row_with_a_slight_corner_takes_one_step()
    {
        (TimeSeries flux, double supplied) = Chirp(rows: 2000);
        Solution1D solution = Particle(flux).Solve(0, 8);

        solution.Statistics.AcceptedSteps.Should().Be(2000);
        Gain(solution).Should().BeApproximately(supplied, 1e-8 * supplied);
    }

    [Fact]
    public void A_fine_table_behind_a_lambda_is_stepped_over()
    {
        (TimeSeries flux, double supplied) = Chirp(rows: 8000);
        Solution1D solution = Particle(t => flux.ValueAt(t)).Solve(0, 8);

        solution.Statistics.AcceptedSteps.Should().BeLessThan(500);
        solution.MeetsTolerance.Should().BeTrue();
        (Gain(solution) - supplied).Should().BeApproximately(0, 1e-6 * solution.Integral(0));
    }

    [Theory]
    [InlineData(2000, 1e-8)]
    [InlineData(3000, 3e-8)]
    [InlineData(5000, 8e-8)]
    public void Hidden_corners_that_matter_are_not_stepped_over(int rows, double tolerance)
    {
        double[] times = [.. Enumerable.Range(0, rows + 1).Select(row => 32.0 * row / rows)];
        double[] values = [.. times.Select(t => 0.1 * Math.Sin(t * t / 8))];
        var flux = TimeSeries.Linear(times, values);
        var rod = new Diffusion1D(Grid1D.Uniform(0, 1, 20))
        {
            Conductivity = 0.001,
            Initial = _ => 10,
            Right = Boundary.Flux(t => flux.ValueAt(t)),
        };

        Solution1D solution = rod.Solve(0, 32, new SolverOptions { OutputTimes = [32], RelativeTolerance = tolerance });

        double trapezoids = (values.Sum() - ((values[0] + values[^1]) / 2)) * 32 / rows;
        solution.Integral(32).Should().BeApproximately(10 + trapezoids, 0.1 * tolerance * 10);
    }

    [Fact]
    public void A_pulse_of_one_short_row_is_not_missed()
    {
        double[] times = [.. Hours, End + 1e-3, End + 1e-3, End + 2e-3, End + 2e-3];
        double[] values = [.. Hours.Select((_, row) => row % 2.0), 0, 1e9, 1e9, 0];
        Diffusion1D wall = Wall with { Right = Boundary.Flux(TimeSeries.Linear(times, values)) };

        Solution1D solution = wall.Solve(0, End + Hour, new SolverOptions { OutputTimes = [0, End + Hour] });

        double supplied = (End / 2) + (1e9 * (times[^1] - times[^3]));
        (1.5e6 * (solution.Integral(End + Hour) - solution.Integral(0))).Should().BeApproximately(supplied, 1);
    }

    [Fact]
    public void A_jump_that_is_not_declared_is_found_within_a_row()
    {
        const double Jump = 100.37 * Hour;
        Diffusion1D wall = Wall with { Left = Boundary.Flux(t => t < Jump ? 0 : 40) };

        Solution1D declared = wall.Solve(0, End, new SolverOptions { Breakpoints = [Jump], RelativeTolerance = 1e-9 });

        WorstError(wall.Solve(0, End), declared, Checks).Should().BeLessThan(1e-6);
    }

    [Fact]
    public void A_pole_at_the_start_does_not_end_the_run()
    {
        Diffusion1D wall = Wall with { Left = Boundary.Flux(t => 100 / Math.Sqrt(t)) };

        wall.Solve(0, End).MeetsTolerance.Should().BeTrue();
    }

    [Fact]
    public void A_table_in_unix_time_gives_the_same_solution()
    {
        const double Start = 1.7e9;
        TimeSeries air = TimeSeries.Linear([.. Hours.Select(time => Start + time)], Samples(seed: 2, -3, 9));
        Diffusion1D late = Wall with { Right = Boundary.Robin(20, air) };
        Diffusion1D early = Wall with { Right = Boundary.Robin(20, Noise(seed: 2, -3, 9)) };

        double value = late.Solve(Start, Start + End).ValueAt(0.1, Start + End);

        value.Should().BeApproximately(early.Solve(0, End).ValueAt(0.1, End), 1e-5);
    }

    [Fact]
    public void Events_are_located_as_a_named_scheme_locates_them()
    {
        var options = new SolverOptions { Events = [Wall.Crossing(0.1, level: 5) with { Change = (_, _) => { } }] };
        var named = options with { Scheme = new Bdf(), RelativeTolerance = 1e-9 };

        IEnumerable<double> expected = Wall.Solve(0, End, named).Events.Select(found => found.Time);

        Wall.Solve(0, End, options)
            .Events.Select(found => found.Time)
            .Should()
            .NotBeEmpty()
            .And.Equal(expected, (time, other) => Math.Abs(time - other) < 1);
    }

    [Fact]
    public void The_exponential_scheme_takes_over_where_rows_need_many_steps()
    {
        var options = new SolverOptions { RelativeTolerance = 1e-10, OutputTimes = Hours };

        SolverStatistics work = Walls["held value"].Solve(0, End, options).Statistics;

        work.Scheme.Should().Be("Radau, then Exponential");
        work.AcceptedSteps.Should().BeLessThan(Rows + 64);
    }

    [Fact]
    public void Bdf_takes_over_where_the_largest_step_is_far_below_a_row()
    {
        var options = new SolverOptions { MaxStep = Hour / 20, OutputTimes = [End] };

        Wall.Solve(0, End, options).Statistics.Scheme.Should().Be("Radau, then Bdf");
    }

    private static double[] Samples(int seed, double least, double most)
    {
        var random = new Random(seed);
        return Array.ConvertAll(Hours, _ => double.Lerp(least, most, random.NextDouble()));
    }

    private static TimeSeries Noise(int seed, double least, double most) =>
        TimeSeries.Linear(Hours, Samples(seed, least, most));

    /// <summary>A table on [0, 8] with its integral, for which the trapezoidal rule is exact.</summary>
    private static (TimeSeries Flux, double Integral) Chirp(int rows)
    {
        double[] times = [.. Enumerable.Range(0, rows + 1).Select(row => 8.0 * row / rows)];
        double[] values = Array.ConvertAll(times, t => 1e-4 * Math.Sin(t * t));
        return (TimeSeries.Linear(times, values), 8.0 / rows * (values.Sum() - (values[^1] / 2)));
    }

    private static Diffusion1D Particle(Func<double, double> flux) =>
        new(Grid1D.Uniform(0, 5.86e-6, cells: 30))
        {
            Conductivity = 3.3e-14,
            Right = Boundary.Flux(flux),
            Initial = x => 25000,
        };

    private static double Gain(Solution1D solution) => solution.Integral(solution.End) - solution.Integral(0);

    private static Solution1D Reference(Diffusion1D wall)
    {
        // The initial state does not fit the boundaries, so the first row is graded more finely.
        IEnumerable<double> first = Enumerable.Range(1, 100).Select(k => Hour * Math.Pow(0.85, k));
        var options = new SolverOptions
        {
            Scheme = new DiscontinuousGalerkin(3),
            Controller = new FixedStepController(Hour / 32),
            OutputTimes = [.. first.Concat(Checks).Append(0).Order()],
            Stepping = SteppingMode.Strict,
        };
        return wall.Solve(0, End, options);
    }

    /// <summary>The largest root-mean-square error, as a share of 1 + |u|.</summary>
    private static double WorstError(Solution solution, Solution reference, double[] times) =>
        times.Max(time =>
        {
            IEnumerable<double> errors = solution
                .StateAt(time)
                .Zip(reference.StateAt(time), (value, exact) => (value - exact) / (1 + Math.Abs(exact)));
            return Math.Sqrt(errors.Average(error => error * error));
        });
}
