using System.Numerics;
using CsCheck;
using MathNet.Numerics.Integration;
using MathNet.Numerics.LinearAlgebra;
using Lanes = System.Numerics.Vector<double>;

namespace AdaptiveTimeStepping.Tests;

public class ProjectionTests
{
    // u(0.25, 0.1) of the benchmarks, to nine places. The first test derives each without the default method.
    private const double BoxValue = 0.167720613;
    private const double DrivenValue = 0.005668993;
    private const double SwitchedValue = 0.556864483;
    private const double VaryingValue = 0.283175604;

    private static readonly double[] Tenths = [.. Enumerable.Range(1, 10).Select(k => k / 100.0)];
    private static readonly SolverOptions Tight = new()
    {
        RelativeTolerance = 1e-9,
        AbsoluteTolerance = 1e-9,
        OutputTimes = Tenths,
    };
    private static readonly Diffusion1D Bar = new(Grid1D.Uniform(0, 1, 10_000))
    {
        Left = Boundary.Dirichlet(0),
        Right = Boundary.Dirichlet(0),
    };

    private static readonly Dictionary<string, Diffusion1D> Benchmarks = new()
    {
        ["box"] = Bar with { Initial = Rod.Box },
        ["driven"] = Bar with { Left = Boundary.Dirichlet(t => Math.Sin(100 * Math.PI * t)) },
        ["switched"] = Bar with
        {
            Reaction = Coefficient.OfTime(t => t <= 0.075 ? 100 * t : 0),
            Source = Coefficient.OfTime(t => t <= 0.05 ? 0 : 10 * Math.Exp(0.05 - t)),
            Initial = Rod.Sine,
        },
        ["varying"] = Bar with
        {
            Conductivity =
                1
                + (0.9 * Coefficient.OfSpace(x => double.SinPi(2 * x)) * Coefficient.OfTime(t => double.SinPi(40 * t))),
            Initial = Rod.Sine,
        },
    };

    [Fact]
    public void The_known_values_follow_from_sine_series_or_another_scheme()
    {
        BenchmarkValues.Box().Should().BeApproximately(BoxValue, 1e-9);
        BenchmarkValues.Driven().Should().BeApproximately(DrivenValue, 1e-9);
        BenchmarkValues.Switched().Should().BeApproximately(SwitchedValue, 1e-9);
        BenchmarkValues.ByGalerkin(Benchmarks["varying"]).Should().BeApproximately(VaryingValue, 1e-9);
    }

    // The limits on work are not derived: they guard the speed, with room above the counts that were measured.
    [Theory]
    [InlineData("box", BoxValue, "Exponential", 1, 20)]
    [InlineData("driven", DrivenValue, "Exponential", 1, 35)]
    [InlineData("switched", SwitchedValue, "ReducedBasis", 50, 60)]
    [InlineData("varying", VaryingValue, "Bdf", 1000, 2000)]
    public void The_scheme_follows_the_structure_and_reaches_the_known_value_in_few_solves(
        string name,
        double expected,
        string scheme,
        int factorizations,
        int solves
    )
    {
        Solution1D solution = Benchmarks[name]
            .Solve(0, 0.1, Tight with { Breakpoints = name == "switched" ? [0.05, 0.075] : null });

        solution.ValueAt(0.25, 0.1).Should().BeApproximately(expected, 2e-9);
        solution.Statistics.Scheme.Should().Be(scheme);
        solution.Statistics.Factorizations.Should().BeLessThanOrEqualTo(factorizations);
        solution.Statistics.LinearSolves.Should().BeLessThanOrEqualTo(solves);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Times_over_ten_decades_meet_the_tolerance(bool isDense)
    {
        var rod = new Rod(1000, Rod.Box);
        double[] times = [.. Enumerable.Range(0, 21).Select(k => Math.Pow(10, -k / 2.0))];

        Solution solution = rod.Problem.Solve(0, 1, Tight with { OutputTimes = isDense ? null : times });

        times.Max(t => rod.Error(solution, t)).Should().BeLessThan(1e-9);
        solution.Statistics.LinearSolves.Should().BeLessThan(200);
    }

    [Fact]
    public void A_thousand_periods_of_a_source_cost_no_more_solves_than_one_basis()
    {
        // The periodic part of u′ + λu = sin ωt is the imaginary part of e^(iωt) / (λ + iω).
        const double Frequency = 2000 * Math.PI;
        double[] rates = [.. Enumerable.Range(1, 500).Select(k => 10.0 * k * k)];
        double[] ones = [.. rates.Select(_ => 1.0)];
        var problem = new LinearProblem(new DiagonalOperator(rates), new double[500])
        {
            Source = RightHandSide.Scaled(t => Math.Sin(Frequency * t), ones),
        };

        Solution solution = problem.Solve(0, 1, new SolverOptions { AbsoluteTolerance = 1e-11, OutputTimes = [1] });

        double[] exact =
        [
            .. rates.Select(rate => (1 - Math.Exp(-rate)) * (1 / new Complex(rate, Frequency)).Imaginary),
        ];
        Manufactured.Distance(solution.StateAt(1), exact).Should().BeLessThan(2e-10);
        solution.Statistics.LinearSolves.Should().BeLessThan(solution.Statistics.AcceptedSteps + 100);
    }

    // This early the rod is a half-line, where u = erf(x / 2√t), and so the flux at the end is 1/√(πt).
    [Fact]
    public void A_loose_tolerance_leaves_no_trace_of_rough_data_in_the_flux() =>
        (Bar with { Initial = _ => 1 })
            .Solve(0, 0.01, new SolverOptions { RelativeTolerance = 1e-3, OutputTimes = [0.01] })
            .BoundaryFlux(Side.Left, 0.01)
            .Should()
            .BeApproximately(-1 / Math.Sqrt(0.01 * Math.PI), 1e-3);

    [Fact]
    public void Flow_that_defeats_the_projection_is_handed_over()
    {
        var pipe = new Diffusion1D(Grid1D.Uniform(0, 1, 100))
        {
            Velocity = 1,
            Conductivity = 0,
            Left = Boundary.Dirichlet(1),
            Right = Boundary.Outflow,
        };

        Solution1D solution = pipe.Solve(0, 3);

        // The first space already fails, so the name does not list the route that was chosen.
        RoutingPolicy.MethodFor(Runs.Of(pipe.ToProblem())).Should().Be(Route.Exponential);
        solution.Statistics.Scheme.Should().Be("Bdf");

        // Upwind cells in series are Poisson's process: node i is full once i jumps have occurred.
        solution
            .ValueAt(0.5, 0.55)
            .Should()
            .BeApproximately(MathNet.Numerics.SpecialFunctions.GammaLowerRegularized(50, 55), 1e-5);
        solution.MeetsTolerance.Should().BeTrue();
    }

    [Fact]
    public void Phi_functions_equal_their_integrals() =>
        Gen.Select(Gen.Double[-60, 5], Gen.Double[-20, 20])
            .Check(60, sample =>
            {
                var z = new Complex(sample.Item1, sample.Item2);
                double[] reals = [.. Enumerable.Range(0, Lanes.Count).Select(lane => z.Real * Math.Pow(0.2, lane))];
                var phi = new Complex[14];
                var lanes = new Lanes[phi.Length];

                PhiFunctions.Evaluate(z, phi);
                PhiFunctions.Evaluate(new Lanes(reals), lanes);

                for (int k = 1; k < phi.Length; k++)
                {
                    CheckPhi(k, z, phi[k]);
                    for (int lane = 0; lane < reals.Length; lane++)
                    {
                        CheckPhi(k, reals[lane], lanes[k][lane]);
                    }
                }
            });

    [Fact]
    public void Dense_elimination_agrees_with_MathNet() =>
        Gen.Select(Gen.Int[1, 30], Gen.Int)
            .Check(40, sample =>
            {
                (int size, int seed) = sample;
                Matrix<double> system = CreateMatrix.Random<double>(size, size + 1, seed);
                double[] solution = new double[size];

                DenseElimination.Solve(system.ToRowArrays(), solution);

                Manufactured
                    .Distance(solution, system.SubMatrix(0, size, 0, size).Solve(system.Column(size)).ToArray())
                    .Should()
                    .BeLessThan(1e-9 * (1 + solution.Max(Math.Abs)));
            });

    private static void CheckPhi(int k, Complex z, Complex value)
    {
        Complex Integrand(double s) => Complex.Exp(z * (1 - s)) * Math.Pow(s, k - 1);
        Complex integral = GaussLegendreRule.ContourIntegrate(Integrand, 0, 1, 96);
        Complex exact = integral / MathNet.Numerics.SpecialFunctions.Factorial(k - 1);
        (value - exact).Magnitude.Should().BeLessThan(1e-11 * (exact.Magnitude + (k == 1 ? 0.01 : 0)));
    }
}
