using CsCheck;
using static System.Math;

namespace AdaptiveTimeStepping.Tests;

public class LaguerreTests
{
    private static readonly SolverOptions Adaptive = new() { Scheme = new Laguerre(), StepLimit = 20_000 };

    public static TheoryData<int> Orders => [1, 2, 3, 4, 5];

    [Theory]
    [InlineData(1, 0.5, 1)]
    [InlineData(2, 0.4375, 3)]
    [InlineData(3, 0.395833333333, 4)]
    [InlineData(4, 0.376302083333, 5)]
    [InlineData(5, 0.369010416667, 6)]
    public void One_step_is_the_rational_function_with_one_matrix(int order, double value, int solves)
    {
        Solution solution = Manufactured.Scalar(1, 1).Solve(0, 1, Fixed(order, 1));
        solution.StateAt(1)[0].Should().BeApproximately(value, 1e-12);
        (solution.Statistics.Factorizations, solution.Statistics.LinearSolves).Should().Be((1L, (long)solves));
    }

    [Theory]
    [MemberData(nameof(Orders))]
    public void The_order_holds_between_steps_with_a_mass_and_a_source(int order) =>
        Convergence.ShouldHaveOrder(order, 80, steps =>
        {
            Solution solution = Manufactured.Problem(TimeDependence.Constant).Solve(0, 1, Fixed(order, steps));
            return Enumerable.Range(0, 98).Max(i => Manufactured.Error(solution, i / 97.0));
        });

    // u = e²ᵗ (1 + x + x²) has no space error. The order shows once the step is short beside the slowest decay, however
    // stiff the grid.
    [Theory]
    [InlineData(1, 0.1, 80)]
    [InlineData(2, 0.1, 80)]
    [InlineData(3, 0.1, 80)]
    [InlineData(4, 0.1, 80)]
    [InlineData(5, 0.1, 80)]
    [InlineData(3, 1, 320)]
    public void The_order_holds_with_moving_boundary_values_on_a_stiff_grid(
        int order,
        double conductivity,
        int resolution
    ) => Convergence.ShouldHaveOrder(order, resolution, steps =>
        {
            var rod = new Diffusion1D(Grid1D.Uniform(0, 1, 200))
            {
                Conductivity = conductivity,
                Source =
                    Coefficient.OfTime(t => 2 * Exp(2 * t)) * Coefficient.OfSpace(x => 1 - conductivity + x + (x * x)),
                Left = Boundary.Dirichlet(t => Exp(2 * t)),
                Right = Boundary.Dirichlet(t => 3 * Exp(2 * t)),
                Initial = x => 1 + x + (x * x),
            };
            Solution1D solution = rod.Solve(0, 1, Fixed(order, steps));
            return rod.Grid.Nodes.Max(x => Abs(solution.ValueAt(x, 1) - (Exp(2) * (1 + x + (x * x)))));
        });

    [Fact]
    public void A_polynomial_of_the_order_is_exact_at_any_stiffness() =>
        Gen.Select(Gen.Int[1, 5], Gen.Double[-3, 8])
            .Check(30, pair =>
            {
                (int order, double rate) = (pair.Item1, Pow(10, pair.Item2));
                Solution solution = Manufactured
                    .Scalar(rate, 0, t => (order * Pow(t, order - 1)) + (rate * Pow(t, order)))
                    .Solve(0, 1, Fixed(order, 1));
                solution.StateAt(0.3)[0].Should().BeApproximately(Pow(0.3, order), 1e-9);
                solution.StateAt(1)[0].Should().BeApproximately(1, 1e-9);
            });

    [Theory]
    [InlineData(1e-3, 6)]
    [InlineData(1e-6, 6)]
    [InlineData(1e-9, 9)]
    public void Rough_data_meet_the_tolerance(double tolerance, int order)
    {
        var rod = new Rod(100, Rod.Box);
        Solution solution = rod.Problem.Solve(
            0,
            1,
            Adaptive with
            {
                Scheme = new Laguerre(order),
                RelativeTolerance = tolerance,
            }
        );
        Enumerable.Range(0, 20).Max(i => rod.Error(solution, Pow(0.5, i))).Should().BeLessThan(tolerance);
        solution.Statistics.Controller.Should().Be(nameof(LaguerreController));
        solution.Statistics.AcceptedSteps.Should().BeLessThan(400);
    }

    [Fact]
    public void Steps_grow_without_bound_at_a_steady_state()
    {
        var rod = new Diffusion1D(Grid1D.Uniform(0, 1, 100))
        {
            Source = 2,
            Left = Boundary.Dirichlet(0),
            Right = Boundary.Dirichlet(0),
            Initial = _ => 0,
        };
        Solution1D solution = rod.Solve(0, 1e12, Adaptive);
        solution.ValueAt(0.5, 1e12).Should().BeApproximately(0.25, 1e-9);
        solution.Times.Count(t => t > 10).Should().BeLessThan(16);
    }

    [Fact]
    public void An_undamped_wave_stays_accurate()
    {
        Solution solution = new LinearProblem(new TridiagonalOperator([-10], [0, 0], [10]), [1, 0]).Solve(
            0,
            3,
            Adaptive
        );
        Manufactured.Distance(solution.StateAt(3), [Cos(30), Sin(30)]).Should().BeLessThan(1e-5);
    }

    [Fact]
    public void A_front_carried_by_flow_stays_accurate()
    {
        var pipe = new Diffusion1D(Grid1D.Uniform(0, 1, 100))
        {
            Conductivity = 0.005,
            Velocity = 1,
            Left = Boundary.Dirichlet(t => Sin(10 * t)),
            Right = Boundary.Insulated,
            Initial = _ => 0,
        };
        Solution reference = pipe.Solve(0, 1, new() { Scheme = new Bdf(), RelativeTolerance = 1e-10 });
        Manufactured
            .Distance(pipe.Solve(0, 1, Adaptive).StateAt(0.8), reference.StateAt(0.8))
            .Should()
            .BeLessThan(1e-6);
    }

    [Theory]
    [InlineData(1e-6, 6)]
    [InlineData(1e-10, 9)]
    public void Singular_mass_and_stiffness_are_solved_from_rest(double tolerance, int order)
    {
        // u′ = 5 cos 5t, and 0 = v − u − sin t.
        var problem = new LinearProblem(new TridiagonalOperator([-1], [0, 1], [0]), [0, 0])
        {
            Mass = new DiagonalOperator([1, 0]),
            Source = RightHandSide.Scaled(t => 5 * Cos(5 * t), [1, 0]) + RightHandSide.Scaled(Sin, [0, 1]),
        };
        Solution solution = problem.Solve(
            0,
            2,
            Adaptive with
            {
                Scheme = new Laguerre(order),
                RelativeTolerance = tolerance,
            }
        );
        Manufactured
            .Distance(solution.StateAt(1.7), [Sin(8.5), Sin(8.5) + Sin(1.7)])
            .Should()
            .BeLessThan(10 * tolerance);
    }

    [Fact]
    public void Coefficients_may_jump_at_breakpoints_only()
    {
        var problem = new LinearProblem(TimeOperator.General(1, t => new DiagonalOperator([t < 1 ? 1 : 2])), [1]);
        problem.Solve(0, 2, Adaptive with { Breakpoints = [1] }).StateAt(2)[0].Should().BeApproximately(Exp(-3), 1e-6);
        FluentActions
            .Invoking(() => problem.Solve(0, 2, Adaptive))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*Breakpoints*Bdf*");
        FluentActions
            .Invoking(() => problem.Solve(0, 2, Adaptive with { Breakpoints = [0.5] }))
            .Should()
            .Throw<SolverException>()
            .WithMessage("*stiffness changes*");
    }

    [Theory]
    [InlineData(1.0 / 4, 1.0 / 8, 1, 2)]
    [InlineData(1.0 / 4, 1.0 / 27, 2, 3)]
    [InlineData(0, 0, 1, 10)]
    public void The_order_with_least_work_per_unit_step_wins(double first, double second, int order, double factor)
    {
        (int Order, double Factor) choice = LeastWorkRule.Choose([first, second], 1);
        choice.Order.Should().Be(order);
        choice.Factor.Should().BeApproximately(factor, 1e-12);
    }

    private static SolverOptions Fixed(int order, int steps) =>
        new() { Scheme = new Laguerre(order), Controller = new FixedStepController(1.0 / steps) };
}
