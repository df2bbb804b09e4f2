using CsCheck;

namespace AdaptiveTimeStepping.Tests;

public class AlphaAndChebyshevTests
{
    public static TheoryData<string> Names => ["alpha0", "alpha", "alpha1", "chebyshev"];

    [Theory]
    [MemberData(nameof(Names))]
    public void Steps_and_dense_output_are_of_second_order_on_uneven_steps(string name)
    {
        foreach (TimeDependence dependence in Enum.GetValues<TimeDependence>())
        {
            Convergence.ShouldHaveOrder(2, 64, n =>
            {
                double[] times =
                [
                    .. Enumerable.Range(0, n).SelectMany(k => new[] { (k + 0.1) / n, (k + 0.4) / n, (k + 1.0) / n }),
                ];
                Solution solution = Manufactured
                    .Problem(dependence)
                    .Solve(0, 1, new() { Scheme = Make(name), Controller = new ManualStepController(times) });
                return Enumerable.Range(0, 1001).Max(k => Manufactured.Error(solution, k / 1000.0));
            });
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Boundary_data_keep_second_order(string name)
    {
        // A seventh-order run on the same grid is the reference.
        var wall = new Diffusion1D(Grid1D.Uniform(0, 1, 10))
        {
            Left = Boundary.Dirichlet(t => t * t * t),
            Right = Boundary.Flux(t => t * t),
            Initial = _ => 0,
        };
        double exact = wall.Solve(0, 1, Fixed(new DiscontinuousGalerkin(3), 0.01)).ValueAt(0.3, 1);
        Convergence.ShouldHaveOrder(2, 1024, n =>
            Math.Abs(wall.Solve(0, 1, Fixed(Make(name), 1.0 / n)).ValueAt(0.3, 1) - exact)
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Adaptive_runs_resolve_rough_data(string name)
    {
        var rod = new Rod(50, Rod.Box);
        Solution solution = rod.Problem.Solve(0, 0.2, new() { Scheme = Make(name), RelativeTolerance = 1e-5 });
        new[] { 1e-4, 1e-2, 0.2 }.Max(t => rod.Error(solution, t)).Should().BeLessThan(1e-4);
        solution.Statistics.AcceptedSteps.Should().BeLessThan(600);
        solution.Statistics.RejectedSteps.Should().BeLessThan(10);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_run_from_rest_crosses_a_breakpoint_in_any_units(string name)
    {
        foreach (double unit in new[] { 1e-30, 1, 1e30 })
        {
            LinearProblem problem = Manufactured.Scalar(1 / unit, 0, t => t < unit ? 1 : 0);
            Solution solution = problem.Solve(0, 2 * unit, new() { Scheme = Make(name), Breakpoints = [unit] });
            (solution.ComponentAt(0, 2 * unit) / unit)
                .Should()
                .BeApproximately((1 - Math.Exp(-1)) * Math.Exp(-1), 1e-4);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.25)]
    [InlineData(0.5)]
    [InlineData(0.9)]
    [InlineData(1)]
    public void Alpha_amplifies_an_infinitely_stiff_mode_by_the_damping(double damping)
    {
        // Both roots at infinity are −ρ∞, so u(n+2) + 2ρ∞ u(n+1) + ρ∞² u(n) = 0.
        Solution solution = Manufactured.Scalar(1e13, 1).Solve(0, 8, Fixed(new GeneralizedAlpha(damping), 1));
        double[] u = [.. solution.Times.Select(t => solution.ComponentAt(0, t))];
        Enumerable
            .Range(1, 6)
            .Max(n => Math.Abs(u[n + 2] + (2 * damping * u[n + 1]) + (damping * damping * u[n])))
            .Should()
            .BeLessThan(1e-9);
        u.Max(Math.Abs).Should().BeLessThan(1 + 1e-9);
        Math.Abs(u[2]).Should().BeApproximately(damping * (2 - damping), 1e-9);
    }

    [Fact]
    public void Alpha_is_exact_for_a_stiff_parabola() =>
        Manufactured
            .Scalar(1e4, 0, t => (2 * t) + (1e4 * t * t))
            .Solve(0, 1, Fixed(new GeneralizedAlpha(), 0.3))
            .ComponentAt(0, 0.8)
            .Should()
            .BeApproximately(0.64, 1e-12);

    [Theory]
    [InlineData(-0.1)]
    [InlineData(1.1)]
    [InlineData(double.NaN)]
    public void Alpha_refuses_a_damping_out_of_range(double damping) =>
        FluentActions
            .Invoking(() => new GeneralizedAlpha(damping))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("highFrequencyDamping");

    [Fact]
    public void Chebyshev_is_stable_at_any_step_size() =>
        Gen.Double[-1, 7]
            .Check(40, exponent =>
            {
                double[] rates = [.. Enumerable.Range(0, 64).Select(i => Math.Pow(10, exponent) * i / 63)];
                Solution solution = new LinearProblem(new DiagonalOperator(rates), [.. rates.Select(_ => 1.0)]).Solve(
                    0,
                    1,
                    Fixed(new RungeKuttaChebyshev(), 1)
                );
                solution.StateAt(1).Max(Math.Abs).Should().BeLessThanOrEqualTo(1);
                solution.StateAt(0.2).Max(Math.Abs).Should().BeLessThan(2);
                solution.Statistics.LinearSolves.Should().Be(0);
            });

    [Fact]
    public void Chebyshev_work_grows_as_the_root_of_the_stiffness() =>
        ((double)Manufactured.Scalar(1e4, 1).Solve(0, 10, Fixed(new RungeKuttaChebyshev(), 1)).Statistics.Residuals)
            .Should()
            .BeApproximately(10 * Math.Sqrt(1.54e4), 100);

    [Fact]
    public void Chebyshev_keeps_a_slow_mode_accurate_in_a_split_step()
    {
        // The eigenvalues are 0.001 and 2·10⁷ + 0.001, and the state is the slow mode.
        var problem = new LinearProblem(new TridiagonalOperator([-1e7], [1e7 + 0.001, 1e7 + 0.001], [-1e7]), [1, 1]);
        problem
            .Solve(0, 1, Fixed(new RungeKuttaChebyshev(), 1))
            .ComponentAt(0, 1)
            .Should()
            .BeApproximately(Math.Exp(-0.001), 1e-7);
    }

    [Fact]
    public void Chebyshev_stays_correct_when_a_long_step_meets_a_spectrum_off_the_real_axis()
    {
        // A rotation with eigenvalues 20 ± 2000i, at rest for a while so that the steps grow long, then driven to (20,
        // −2000) / |λ|².
        var problem = new LinearProblem(new TridiagonalOperator([2000], [20, 20], [-2000]), [0, 0])
        {
            Source = RightHandSide.Scaled(t => 2e6 * (1 + Math.Tanh(50 * (t - 1))), [1, 0]),
        };
        Solution solution = problem.Solve(
            0,
            3,
            new()
            {
                Scheme = new RungeKuttaChebyshev(),
                RelativeTolerance = 1e-4,
                AbsoluteTolerance = 1e-2,
            }
        );
        Manufactured.Distance(solution.StateAt(3), [20 * 4e6 / 4000400, -2000 * 4e6 / 4000400]).Should().BeLessThan(1);
    }

    [Fact]
    public void Chebyshev_follows_strong_flow()
    {
        var pipe = new Diffusion1D(Grid1D.Uniform(0, 1, 100))
        {
            Conductivity = 1e-3,
            Velocity = 1,
            Left = Boundary.Dirichlet(0),
            Right = Boundary.Dirichlet(0),
            Initial = x => Math.Exp(-100 * (x - 0.2) * (x - 0.2)),
        };
        double exact = pipe.Solve(0, 0.5, new() { RelativeTolerance = 1e-9 }).ValueAt(0.7, 0.5);
        pipe.Solve(0, 50, new() { Scheme = new RungeKuttaChebyshev() })
            .ValueAt(0.7, 0.5)
            .Should()
            .BeApproximately(exact, 1e-4);
    }

    [Fact]
    public void Chebyshev_gives_up_on_absurd_stiffness() =>
        FluentActions
            .Invoking(() => Manufactured.Scalar(1e20, 1).Solve(0, 1, new() { Scheme = new RungeKuttaChebyshev() }))
            .Should()
            .Throw<SolverException>()
            .WithMessage("*too stiff*Bdf*");

    private static SolverOptions Fixed(Scheme scheme, double step) =>
        new() { Scheme = scheme, Controller = new FixedStepController(step) };

    private static Scheme Make(string name) =>
        name switch
        {
            "alpha0" => new GeneralizedAlpha(0),
            "alpha" => new GeneralizedAlpha(),
            "alpha1" => new GeneralizedAlpha(1),
            _ => new RungeKuttaChebyshev(),
        };
}
