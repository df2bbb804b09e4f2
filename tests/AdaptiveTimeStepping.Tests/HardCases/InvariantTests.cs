using System.Globalization;
using CsCheck;
using static System.Math;
using static AdaptiveTimeStepping.Tests.HardCase;

namespace AdaptiveTimeStepping.Tests;

/// <summary>What must hold for any problem, on seeded random ones, for every method.</summary>
public class InvariantTests
{
    private const double End = 0.2;
    private const int Cases = 5;

    private static readonly Gen<Body> Bodies = Gen.Select(
        Gen.Int[4, 40],
        Gen.Double[0.3, 3],
        Gen.Enum<Geometry>(),
        Gen.Double[0.1, 3].Array[6],
        Gen.Double[-1, 1].Array[5],
        Gen.Double[1, 60],
        (cells, grading, geometry, materials, levels, frequency) =>
            new Body(cells, grading, geometry, materials, levels, frequency)
    );

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void Solutions_add_up(string method) => Bodies.Check(Cases, body =>
        {
            // On the same steps the sum is exact. The default method and Chebyshev's pieces follow the data, so they
            // owe only their accuracy.
            bool hasOwnSteps = method is "default" or "chebyshev";
            SolverOptions options = hasOwnSteps ? With(method) : Catalog.Fixed(method, End / 20);
            double[] Final(Diffusion1D equation) => equation.Solve(0, End, options).StateAt(End);
            Diffusion1D driven = body.Driven();
            double[] free = Final(driven with { Source = 0, Right = Boundary.Robin(2, 0) });
            double[] forced = Final(driven with { Initial = _ => 0 });

            Distance(Final(driven), [.. free.Zip(forced, (a, b) => a + b)])
                .Should()
                .BeLessThan(hasOwnSteps ? 3 * Accuracy(method) : 1e-10);
        });

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void Scaling_u_and_t_changes_neither_the_result_nor_the_work(string method) =>
        Gen.Select(Bodies, Gen.Int[-60, 60], Gen.Int[-40, 40])
            .Check(Cases, sample =>
            {
                (Body body, int sizeExponent, int tickExponent) = sample;
                double size = ScaleB(1, sizeExponent);
                double tick = ScaleB(1, tickExponent);
                Solution plain = body.Driven().Solve(0, End, With(method));
                Solution scaled = body.Driven(size, tick).Solve(0, End * tick, With(method));

                Distance([.. scaled.StateAt(End * tick).Select(u => u / size)], plain.StateAt(End))
                    .Should()
                    .BeLessThan(1e-7);
                ((double)scaled.Statistics.AcceptedSteps)
                    .Should()
                    .BeApproximately(plain.Statistics.AcceptedSteps, 0.02 * plain.Statistics.AcceptedSteps);
            });

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void Shifting_t_changes_nothing(string method) =>
        Gen.Select(Bodies, Gen.Int[-1_000_000, 1_000_000])
            .Check(Cases, sample =>
            {
                (Body body, double start) = sample;

                Distance(
                        body.Driven(start: start).Solve(start, start + 0.25, With(method)).StateAt(start + 0.25),
                        body.Driven().Solve(0, 0.25, With(method)).StateAt(0.25)
                    )
                    .Should()
                    .BeLessThan(2e-6);
            });

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void A_closed_body_keeps_its_content_and_its_norm_never_grows(string method) => Bodies.Check(Cases, body =>
        {
            Solution1D solution = body.Closed.Solve(0, End, With(method));
            double[] times = [.. solution.Times.Union(Enumerable.Range(0, 20).Select(k => k * End / 20)).Order()];
            LinearOperator mass = body.Closed.ToProblem().Mass.Terms[0].Matrix;
            double Norm(double t)
            {
                double[] state = solution.StateAt(t);
                double[] image = new double[state.Length];
                mass.Apply(state, image);
                return Sqrt(state.Zip(image, (a, b) => a * b).Sum());
            }

            double[] norms = [.. times.Select(Norm)];
            times.Max(t => Abs(solution.Content(t) - solution.Content(0))).Should().BeLessThan(1e-12);
            norms.Zip(norms[1..], (before, after) => after / before).Max().Should().BeLessThan(1 + 1e-6);
        });

    [Fact]
    public void Backward_Euler_keeps_positive_data_positive_at_any_step() =>
        Gen.Select(Bodies, Gen.Double[-300, 300], Gen.Double[-7, 3])
            .Check(100, sample =>
            {
                (Body body, double velocity, double step) = (sample.Item1, sample.Item2, Pow(10, sample.Item3));
                Diffusion1D equation = body.Closed with
                {
                    Velocity = Coefficient.OfSpace(x => velocity * x),
                    Reaction = 3,
                    Right = Boundary.Dirichlet(0),
                    Initial = x => Max(body.Closed.Initial(x), 0),
                };

                Solution1D solution = equation.Solve(0, 5 * step, Catalog.Fixed("euler", step));

                Enumerable
                    .Range(0, 16)
                    .SelectMany(k => solution.ValuesAt(k * step / 3))
                    .Min()
                    .Should()
                    .BeGreaterThanOrEqualTo(0);
            });

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void A_run_split_in_two_agrees_with_the_whole(string method) =>
        Gen.Select(Bodies, Gen.Double[0, End])
            .Check(Cases, sample =>
            {
                (Diffusion1D equation, double cut) = (sample.Item1.Driven(), sample.Item2);

                Distance(
                        equation.Solve(0, cut, With(method)).Continue(End).StateAt(End),
                        equation.Solve(0, End, With(method)).StateAt(End)
                    )
                    .Should()
                    .BeLessThan(2 * Accuracy(method));
            });

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void Eight_threads_that_share_a_problem_and_its_options_get_the_same_bits(string method)
    {
        Grid1D axis = Grid1D.Uniform(0, 1, 6);
        Diffusion1D rod = Warm with { Source = SineTimes(TimeSeries.Linear([0, 0.05, 0.1], [0, 9, 1])) };
        SolverOptions options = With(method) with
        {
            RelativeTolerance = 1e-4,
            Events = [new SolverEvent((_, u) => u[0] - 0.02)],
        };
        LinearProblem[] problems =
        [
            rod.ToProblem(),
            new Diffusion2D(axis, axis) { Left = Boundary.Dirichlet(Sin), Initial = (x, y) => x * y }.ToProblem(),
            (
                rod with
                {
                    Conductivity = method == "laguerre" ? 2 : Coefficient.OfSpaceTime((x, t) => 1 + (x * t)),
                }
            ).ToProblem(),
        ];
        double[] Results() =>
            [
                .. problems
                    .Select(problem => problem.Solve(0, 0.1, options))
                    .SelectMany(solution => solution.StateAt(0.07).Concat(solution.Events.Select(e => e.Time))),
            ];
        using var gate = new Barrier(8);

        Task<double[]>[] runs =
        [
            .. Enumerable
                .Range(0, 8)
                .Select(_ =>
                    Task.Factory.StartNew(
                        () => gate.SignalAndWait(60_000) ? Results() : [],
                        TaskCreationOptions.LongRunning
                    )
                ),
        ];

        runs.Select(run => run.GetAwaiter().GetResult())
            .ToArray()
            .Should()
            .AllSatisfy(results => results.Should().Equal(Results()));
    }

    [Fact]
    public void Text_is_the_same_under_a_decimal_comma()
    {
        static string Text(CultureInfo culture)
        {
            CultureInfo.CurrentCulture = culture;
            using var text = new StringWriter(culture);
            Solution1D solution = Warm.Solve(0, 0.5, With("bdf"));
            solution.WriteCsv(text, [0.25]);
            return text
                + solution.Log.ToString()
                + solution.PlotProbes(0.5).ToSvg()
                + Record.Exception(() => solution.ValueAt(1.5, 0.25)).Message
                + Record.Exception(() => Warm.Solve(0, 0.5, With("bdf") with { StepLimit = 9 })).Message;
        }

        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            Text(DecimalComma.Culture).Should().Be(Text(CultureInfo.InvariantCulture));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private static double Distance(double[] a, double[] b) => Sqrt(a.Zip(b, (x, y) => (x - y) * (x - y)).Average());

    /// <summary>A layered body with rough initial data of size 1.</summary>
    private sealed record Body(
        int Cells,
        double Grading,
        Geometry Geometry,
        double[] Materials,
        double[] Levels,
        double Frequency
    )
    {
        public Diffusion1D Closed =>
            new(Grid1D.Graded(0, 1, Cells, Grading))
            {
                Geometry = Geometry,
                Capacity = Coefficient.Layered([0, 0.3, 0.6, 1], Materials[..3]),
                Conductivity = Coefficient.Layered([0, 0.2, 0.7, 1], Materials[3..]),
                Initial = x => Levels[(int)(4.9 * x)],
            };

        /// <summary>
        /// The body with a source and an open end, with u in units of 1 / size, and t in units of 1 / tick from the
        /// start given.
        /// </summary>
        public Diffusion1D Driven(double size = 1, double tick = 1, double start = 0) =>
            Closed with
            {
                Capacity = tick * Closed.Capacity,
                Source =
                    Coefficient.OfSpace(x => 5 * size * x)
                    * Coefficient.OfTime(t => Cos(Frequency * (t - start) / tick)),
                Right = Boundary.Robin(2, t => size * Sin(Frequency * (t - start) / tick)),
                Initial = x => size * Levels[(int)(4.9 * x)],
            };
    }
}
