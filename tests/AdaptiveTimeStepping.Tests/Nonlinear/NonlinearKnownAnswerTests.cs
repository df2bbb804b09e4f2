using static AdaptiveTimeStepping.Tests.NonlinearCases;

namespace AdaptiveTimeStepping.Tests;

/// <summary>The answers are those of the differential equations, so each margin allows for the grid.</summary>
public class NonlinearKnownAnswerTests
{
    [Fact]
    public void A_Fisher_wave_keeps_its_shape_and_speed()
    {
        static double Wave(double x, double t) => Math.Pow(1 + Math.Exp((x / Math.Sqrt(6)) - (5 * t / 6)), -2);
        var equation = new Diffusion1D(Grid1D.Uniform(-10, 20, 300))
        {
            Source = U * (1 - U),
            Left = Boundary.Dirichlet(t => Wave(-10, t)),
            Right = Boundary.Dirichlet(t => Wave(20, t)),
            Initial = x => Wave(x, 0),
        };

        LargestError(equation.Solve(0, 4, Within(1e-6)), 4, x => Wave(x, 4)).Should().BeLessThan(1e-4);
    }

    [Fact]
    public void A_Barenblatt_profile_spreads_with_a_sharp_edge()
    {
        static double Profile(double x, double t) => Math.Max(0, 1 - (x * x / (6 * Math.Cbrt(t * t)))) / Math.Cbrt(t);
        var equation = new Diffusion1D(Grid1D.Uniform(0, 5, 100)) { Conductivity = U, Initial = x => Profile(x, 1) };

        Solution1D solution = equation.Solve(1, 3, Within(1e-5));

        solution.ValueAt(0, 3).Should().BeApproximately(Profile(0, 3), 2e-4);
        solution.ValueAt(2, 3).Should().BeApproximately(Profile(2, 3), 2e-4);
        LargestError(solution, 3, x => Profile(x, 3)).Should().BeLessThan(0.01, "u changes by 0.02 in the last cell");
        solution.ValueAt(4, 3).Should().BeApproximately(0, 1e-8);
        solution.Integral(3).Should().BeApproximately(solution.Integral(1), 1e-5);
    }

    [Fact]
    public void A_Stefan_front_moves_as_the_root_of_time()
    {
        Solution1D solution = Stefan(40).Solve(0, 0.25, Within(1e-4));

        solution.ValueAt(0.3, 0.25).Should().BeApproximately(0.469494, 5e-3);
        foreach (double t in new[] { 0.05, 0.15, 0.25 })
        {
            double front = 2 * StefanRoot * Math.Sqrt(t);
            solution.FrontsAt(t).Should().ContainSingle().Which.Should().BeApproximately(front, 2.5e-3);
        }
    }

    [Fact]
    public void The_radiating_wall_of_NAFEMS_T2_settles_at_its_answer()
    {
        // The benchmark rounds the Stefan–Boltzmann constant.
        const double Emissivity = 0.98 * 5.67 / 5.670374419;
        var wall = new Diffusion1D(Grid1D.Uniform(0, 0.1, 10))
        {
            Capacity = 3.6e6,
            Conductivity = 55.6,
            Left = Boundary.Dirichlet(1000),
            Right = Boundary.Radiation(Emissivity, 300, TemperatureScale.Kelvin),
            Initial = _ => 1000,
        };

        wall.Solve(0, 1e4, Within(1e-8)).ValueAt(0.1, 1e4).Should().BeApproximately(927.0076, 1e-4);
    }

    [Fact]
    public void The_centre_of_a_column_in_a_fire_warms_as_known()
    {
        double[] times = [1800, 3600, 5400, 7200, 10800];
        double[] Centre(int cells)
        {
            var half = Grid1D.Uniform(0, 0.1, cells);
            Boundary fire = Boundary.Robin(10, 1000) + Boundary.Radiation(0.8, 1000, TemperatureScale.Celsius);
            Solution2D quarter = new Diffusion2D(half, half)
            {
                Capacity = 2.4e6,
                Conductivity = Coefficient.Table(U, [0, 200, 1000], [1.5, 0.7, 0.5]),
                Right = fire,
                Top = fire,
            }.Solve(0, times[^1], Within(1e-4, "bdf") with { AbsoluteTolerance = 1e-2, OutputTimes = times });
            return Array.ConvertAll(times, t => quarter.ValueAt(0, 0, t));
        }

        IEnumerable<double> extrapolated = Centre(10).Zip(Centre(20), (coarse, fine) => ((4 * fine) - coarse) / 3);

        extrapolated.Should().Equal([34.3, 134.6, 243.8, 364.4, 560.8], (a, b) => Math.Abs(a - b) < 0.5);
    }

    [Fact]
    public void The_layered_sphere_of_pdex2_has_its_known_centre()
    {
        var sphere = new Diffusion1D(Grid1D.Layered([0, 0.5, 1], [200, 100]))
        {
            Geometry = Geometry.Sphere,
            Conductivity = Coefficient.Layered([0, 0.5, 1], [5, 1]),
            Source = Coefficient.Layered([0, 0.5, 1], [-1000, -1]) * Coefficient.Exp(U),
            Right = Boundary.Dirichlet(1),
        };
        double[] times = [0.01, 0.1, 1];

        Solution1D solution = sphere.Solve(0, 1, Within(1e-5) with { OutputTimes = times });

        times
            .Select(t => solution.ValueAt(0, t))
            .Should()
            .Equal([-2.22282, -2.85799, -2.87361], (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Fact]
    public void The_stiff_Brusselator_has_its_known_norms()
    {
        const double A = 0.6;
        const double B = 2;
        (Coefficient u, Coefficient v, Coefficient w) = (
            Coefficient.Field(0),
            Coefficient.Field(1),
            Coefficient.Field(2)
        );
        var system = new CoupledDiffusion1D(
            Species(A, A - ((w + 1) * u) + (v * u * u)),
            Species(B / A, (w * u) - (v * u * u)),
            Species(B, ((B - w) / 1e-5) - (w * u))
        );

        CoupledSolution1D solution = system.Solve(0, 10, Within(1e-6) with { OutputTimes = [10] });

        Enumerable
            .Range(0, 3)
            .Select(i => Math.Sqrt(solution.Field(i).ValuesAt(10).Average(y => y * y)))
            .Should()
            .Equal([0.530857, 3.640395, 1.999990], (a, b) => Math.Abs(a - b) < 1e-5);

        static Diffusion1D Species(double level, Coefficient source) =>
            new(Unit(200))
            {
                Conductivity = 0.025,
                Source = source,
                Left = Boundary.Dirichlet(level),
                Right = Boundary.Dirichlet(level),
                Initial = x => level + (0.1 * Math.Sin(Math.PI * x)),
            };
    }

    [Theory]
    [InlineData(100, 100, 0.05, 1, 6.090371)]
    [InlineData(40, 40, 0.0488, 7.0 / 12, 1.990508)]
    [InlineData(40, 45, 0.0488, 7.0 / 12, 5.267011)]
    public void An_American_put_has_its_known_price(
        double spot,
        double strike,
        double rate,
        double expiry,
        double price
    )
    {
        Solution1D solution = Put(strike, rate).Solve(0, expiry, Within(1e-5));

        solution.ValueAt(Math.Log(spot / strike), expiry).Should().BeApproximately(price, 5e-4 * price);
        double boundary = strike * Math.Exp(solution.FreeBoundariesAt(expiry)[0]);
        ExercisePremium(0.99 * boundary, strike, rate, expiry).Should().Be(0);
        ExercisePremium(1.01 * boundary, strike, rate, expiry).Should().BePositive();
    }

    [Fact]
    public void The_front_benchmark_has_its_known_probe()
    {
        var front = new Diffusion1D(Unit(2000))
        {
            Conductivity = 0.001,
            Source = 10 * U * (1 - U),
            Left = Boundary.Dirichlet(1),
            Right = Boundary.Dirichlet(0),
            Initial = x => Math.Exp(-Math.Pow(x / 0.05, 2)),
        };

        Probe(front, 0.5, 3).Should().BeApproximately(0.995034957, 2e-5);
    }

    [Fact]
    public void The_hot_benchmark_has_its_known_probe() =>
        Probe(Hot(400), 0.25, 0.5).Should().BeApproximately(0.725594088, 2e-5);

    [Fact]
    public void The_glow_benchmark_has_its_known_probe()
    {
        var glow = new Diffusion1D(Unit(400)) { Right = Boundary.Flux(-10 * Coefficient.Pow(U, 4)), Initial = _ => 1 };

        Probe(glow, 0.25, 1).Should().BeApproximately(0.493109387, 2e-5);
    }

    private static double Probe(Diffusion1D equation, double x, double end) =>
        equation.Solve(0, end, Within(1e-5) with { OutputTimes = [end] }).ValueAt(x, end);

    /// <summary>Black–Scholes with σ = 0.2, in x = ln(S/K) and the time to expiry.</summary>
    private static Diffusion1D Put(double strike, double rate)
    {
        double Payoff(double x) => strike * Math.Max(1 - Math.Exp(x), 0);
        return new Diffusion1D(Grid1D.Uniform(-0.4, 0.8, 240))
        {
            Conductivity = 0.02,
            Velocity = 0.02 - rate,
            Reaction = rate,
            Left = Boundary.Dirichlet(Payoff(-0.4)),
            Right = Boundary.Dirichlet(0),
            Initial = Payoff,
            LowerBound = Coefficient.OfSpace(Payoff),
        };
    }

    /// <summary>What the put is worth over its payoff, by a binomial tree.</summary>
    private static double ExercisePremium(double spot, double strike, double rate, double expiry)
    {
        const int Levels = 1000;
        double up = Math.Exp(0.2 * Math.Sqrt(expiry / Levels));
        double growth = Math.Exp(rate * expiry / Levels);
        double chance = (growth - (1 / up)) / (up - (1 / up));
        double[] payoffs =
        [
            .. Enumerable.Range(-Levels, (2 * Levels) + 1).Select(i => strike - (spot * Math.Pow(up, i))),
        ];
        double[] values = new double[Levels + 2];
        for (int level = Levels; level >= 0; level--)
        {
            for (int i = 0; i <= level; i++)
            {
                double held = ((chance * values[i + 1]) + ((1 - chance) * values[i])) / growth;
                values[i] = Math.Max(held, payoffs[Levels + (2 * i) - level]);
            }
        }

        return values[0] - payoffs[Levels];
    }
}
