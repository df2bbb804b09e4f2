using System.Numerics.Tensors;
using CsCheck;

namespace AdaptiveTimeStepping.Tests;

public class ErikssonJohnsonTests
{
    private static readonly double[] Tolerances = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6];

    [Theory]
    [InlineData("sine", 8, 23, 85)]
    [InlineData("hat", 12, 38, 137)]
    [InlineData("constant", 25, 72, 267)]
    public void The_error_lies_between_a_thirtieth_of_the_tolerance_and_the_tolerance(
        string data,
        int coarse,
        int middle,
        int fine
    )
    {
        var rod = new Rod(1024, Initial(data));
        Func<Solution, double, double> error = SymmetricError(rod.Problem.Initial.ToArray());
        Solution[] runs = [.. Tolerances.Select(tolerance => Run(rod.Problem, tolerance))];
        foreach ((Solution solution, double tolerance) in runs.Zip(Tolerances))
        {
            CheckErrors(solution, tolerance, t => error(solution, t));
            CheckBetweenSteps(solution, tolerance, t => error(solution, t));
            Assert.Equal(0, solution.Statistics.RejectedSteps);
        }

        // The counts come from a separate program that follows (2.6b) alone.
        Assert.Equal(
            [coarse, middle, fine],
            new[] { runs[0], runs[2], runs[4] }.Select(run => run.Statistics.AcceptedSteps)
        );
    }

    [Theory]
    [InlineData("sine")]
    [InlineData("hat")]
    [InlineData("constant")]
    public void The_first_order_rule_holds_the_tolerance(string data)
    {
        var rod = new Rod(64, Initial(data));
        Func<Solution, double, double> error = SymmetricError(rod.Problem.Initial.ToArray());
        foreach (Scheme scheme in new Scheme[] { new BackwardEuler(), new DiscontinuousGalerkin(0) })
        {
            Solution coarse = Run(rod.Problem, 1e-2, scheme),
                fine = Run(rod.Problem, 1e-3, scheme);
            CheckErrors(coarse, 1e-2, t => error(coarse, t));
            CheckErrors(fine, 1e-3, t => error(fine, t));
            Assert.InRange(
                Math.Log10((double)fine.Statistics.AcceptedSteps / coarse.Statistics.AcceptedSteps),
                0.8,
                1.2
            );
        }
    }

    [Theory]
    [InlineData("constant source")]
    [InlineData("oscillating source")]
    [InlineData("late source")]
    [InlineData("boundary value")]
    [InlineData("oscillating boundary value")]
    [InlineData("oscillating flux")]
    [InlineData("oscillating ambient")]
    public void A_run_from_rest_holds_the_tolerance(string drive)
    {
        Diffusion1D slab = Driven(drive);
        double[] breakpoints = drive == "late source" ? [0.4] : [];
        Solution1D reference = Reference(slab, breakpoints);
        foreach (
            (Scheme scheme, double tolerance) in new (Scheme, double)[]
            {
                (null, 1e-2),
                (null, 1e-4),
                (null, 1e-6),
                (new BackwardEuler(), 1e-2),
            }
        )
        {
            Solution1D solution = slab.Solve(
                0,
                1,
                new SolverOptions
                {
                    Scheme = scheme,
                    Controller = new ErikssonJohnsonController(tolerance),
                    Breakpoints = breakpoints,
                }
            );
            CheckErrors(solution, tolerance, t => Distance(solution, reference, t));
            CheckBetweenSteps(solution, tolerance, t => Distance(solution, reference, t));
        }
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-4)]
    [InlineData(1e-6)]
    public void The_check_finds_a_switch_that_was_not_declared(double tolerance)
    {
        Diffusion1D slab = Driven("late source");
        Solution1D reference = Reference(slab, [0.4]),
            solution = slab.Solve(0, 1, new SolverOptions { Controller = new ErikssonJohnsonController(tolerance) });
        Assert.True(solution.Statistics.RejectedSteps > 0);

        // A jump J adds at least kJ/22 to the estimate, and Gauss quadrature misplaces at most 0.29 kJ of it.
        Assert.InRange(solution.Times.Max(t => Distance(solution, reference, t)), 0, 6.4 * tolerance);
    }

    [Fact]
    public void An_offset_changes_neither_steps_nor_error()
    {
        Solution1D Solve(double offset) =>
            new Diffusion1D(Grid1D.Uniform(0, 1, 1024))
            {
                Left = Boundary.Dirichlet(offset),
                Right = Boundary.Dirichlet(t => offset + Math.Sin(10 * t)),
                Initial = x => offset + Rod.Sine(x),
            }.Solve(0, 1, new SolverOptions { Controller = new ErikssonJohnsonController(1e-5) });

        Solution1D plain = Solve(0),
            shifted = Solve(1e5);
        Assert.InRange(shifted.Statistics.AcceptedSteps - plain.Statistics.AcceptedSteps, -2, 2);
        Assert.Equal(plain.ValueAt(0.5, 1), shifted.ValueAt(0.5, 1) - 1e5, 1e-5);
    }

    [Theory]
    [InlineData(TimeDependence.Constant)]
    [InlineData(TimeDependence.Separable)]
    [InlineData(TimeDependence.General)]
    public void It_works_with_a_mass_matrix(TimeDependence dependence)
    {
        Solution solution = Run(Manufactured.Problem(dependence), 1e-6);
        CheckErrors(solution, 1e-6, t => Manufactured.Error(solution, t));
    }

    [Fact]
    public void It_works_with_a_singular_mass_matrix()
    {
        // u′ + 2u − v = 0 and v = u.
        var problem = new LinearProblem(new TridiagonalOperator([-1], [2, 1], [-1]), [1, 1])
        {
            Mass = new DiagonalOperator([1, 0]),
        };
        Solution solution = Run(problem, 1e-6);
        CheckErrors(solution, 1e-6, t => Manufactured.Distance(solution.StateAt(t), [Math.Exp(-t), Math.Exp(-t)]));
    }

    [Fact]
    public void Steps_do_not_depend_on_the_units() =>
        Gen.Select(Gen.Int[-60, 60], Gen.Int[-60, 60])
            .Check(20, powers =>
            {
                static int Steps(double second, double kelvin) =>
                    Manufactured
                        .Scalar(5 / second, 0, t => kelvin / second * Math.Sin(9 * t / second))
                        .Solve(
                            0,
                            second,
                            new SolverOptions { Controller = new ErikssonJohnsonController(1e-5 * kelvin) }
                        )
                        .Statistics.AcceptedSteps;

                Assert.Equal(Steps(1, 1), Steps(Math.ScaleB(1, powers.Item1), Math.ScaleB(1, powers.Item2)));
            });

    [Fact]
    public void Slivers_between_stops_cost_one_step_each()
    {
        var rod = new Rod(64, Rod.Hat);
        double[] stops = [0.01, 0.01 + 1e-13, 0.1, 0.1 + 1e-12, 1];
        Solution solution = rod.Problem.Solve(
            0,
            1,
            new SolverOptions
            {
                Controller = new ErikssonJohnsonController(1e-6),
                OutputTimes = stops,
                Stepping = SteppingMode.Strict,
            }
        );
        Assert.InRange(solution.ErrorBounds().Count - Run(rod.Problem, 1e-6).Statistics.AcceptedSteps, 0, stops.Length);
        Assert.All(stops, t => Assert.InRange(rod.Error(solution, t), 0, 1e-6));
    }

    [Fact]
    public void A_state_at_rest_takes_one_step() =>
        Assert.Equal(0, Assert.Single(Run(Manufactured.Scalar(1, 0), 1e-6).ErrorBounds()).Bound);

    [Fact]
    public void What_cannot_work_is_refused()
    {
        LinearProblem problem = Manufactured.Scalar(1, 1);
        Assert.Throws<ArgumentOutOfRangeException>("tolerance", () => new ErikssonJohnsonController(double.NaN));
        Assert.Contains(
            "DiscontinuousGalerkin(1)",
            Assert.Throws<ArgumentException>(() => Run(problem, 1e-3, new DiscontinuousGalerkin(2))).Message,
            StringComparison.Ordinal
        );
        Assert.Throws<ArgumentException>("solution", () => problem.Solve(0, 1).ErrorBounds());
        Assert.Contains(
            "rounding",
            Assert.Throws<SolverException>(() => Run(problem, 1e-17)).Message,
            StringComparison.Ordinal
        );
    }

    private static Func<double, double> Initial(string data) =>
        data switch
        {
            "sine" => Rod.Sine,
            "hat" => Rod.Hat,
            _ => _ => 1,
        };

    // Rod.Error for thousands of times: symmetric data have odd sine modes only, and each is projected once.
    private static Func<Solution, double, double> SymmetricError(double[] initial)
    {
        int cells = initial.Length + 1;
        double[][] modes =
        [
            .. Enumerable
                .Range(0, cells / 2)
                .Select(j =>
                    Enumerable.Range(1, cells - 1).Select(i => double.SinPi(((2.0 * j) + 1) * i / cells)).ToArray()
                ),
        ];
        double[] coefficients = [.. modes.Select(mode => 2 * TensorPrimitives.Dot<double>(mode, initial) / cells)];
        return (solution, t) =>
        {
            double[] difference = solution.StateAt(t);
            for (int j = 0; j < modes.Length; j++)
            {
                double weight =
                    coefficients[j] * Math.Exp(-t * Math.Pow(2 * cells * double.SinPi((j + 0.5) / cells), 2));
                if (Math.Abs(weight) > 1e-14)
                {
                    TensorPrimitives.MultiplyAdd<double>(modes[j], -weight, difference, difference);
                }
            }

            return TensorPrimitives.Norm<double>(difference) / Math.Sqrt(cells);
        };
    }

    private static Solution Run(LinearProblem problem, double tolerance, Scheme scheme = null) =>
        problem.Solve(
            0,
            1,
            new SolverOptions { Scheme = scheme, Controller = new ErikssonJohnsonController(tolerance) }
        );

    private static Diffusion1D Driven(string drive) =>
        new(Grid1D.Uniform(0, 1, 64))
        {
            Initial = _ => 0,
            Right = Boundary.Dirichlet(0),
            Left = drive switch
            {
                "boundary value" => Boundary.Dirichlet(1),
                "oscillating boundary value" => Boundary.Dirichlet(t => double.SinPi(6 * t)),
                "oscillating flux" => Boundary.Flux(t => 5 * double.SinPi(6 * t)),
                "oscillating ambient" => Boundary.Robin(_ => 1000, t => double.SinPi(6 * t)),
                _ => Boundary.Dirichlet(0),
            },
            Source = drive switch
            {
                "constant source" => 10,
                "oscillating source" => Coefficient.OfTime(t => 20 * double.SinPi(6 * t)),
                "late source" => Coefficient.OfTime(t => t > 0.4 ? 10 : 0),
                _ => 0,
            },
        };

    private static Solution1D Reference(Diffusion1D slab, double[] breakpoints) =>
        slab.Solve(
            0,
            1,
            new SolverOptions
            {
                Scheme = new Bdf(),
                RelativeTolerance = 1e-10,
                AbsoluteTolerance = 1e-10,
                Breakpoints = breakpoints,
            }
        );

    private static double Distance(Solution a, Solution b, double t) =>
        Math.Sqrt(a.StateAt(t).Zip(b.StateAt(t), (x, y) => (x - y) * (x - y)).Sum() / 64);

    // The rule controls the ends of the steps. Inside, the interpolant has an error of its own, of the size of the
    // estimate.
    private static void CheckBetweenSteps(Solution solution, double tolerance, Func<double, double> error) =>
        Assert.All(solution.ErrorBounds(), step =>
            Assert.InRange(
                Math.Max(error(step.Time - (0.7 * step.StepSize)), error(step.Time - (0.27 * step.StepSize))),
                0,
                2 * tolerance
            )
        );

    private static void CheckErrors(Solution solution, double tolerance, Func<double, double> error)
    {
        IReadOnlyList<ErrorBound> steps = solution.ErrorBounds();
        double[] errors = [.. steps.Select(step => error(step.Time))];
        Assert.Equal(solution.Times.Skip(1), steps.Select(step => step.Time));
        Assert.InRange(errors.Max(), tolerance / 30, tolerance);
        Assert.All(steps.Zip(errors), pair => Assert.InRange(pair.Second, 0, pair.First.Bound));
    }
}
