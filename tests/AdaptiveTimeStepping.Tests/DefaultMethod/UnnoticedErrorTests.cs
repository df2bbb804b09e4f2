#nullable disable

using MathNet.Numerics.LinearAlgebra;
using static MathNet.Numerics.SpecialFunctions;

namespace AdaptiveTimeStepping.Tests;

/// <summary>Problems with known answers, on which a projection or a long step is easily wrong unnoticed.</summary>
public class UnnoticedErrorTests
{
    private static readonly double[] Tenths = Times(10);

    [Fact]
    public void A_decaying_source_is_followed_down_to_the_absolute_tolerance() =>
        Check(Scalar(100, t => Math.Exp(-30 * t)), 1e-6, 1e-20, Tenths, t =>
            [(Math.Exp(-30 * t) - Math.Exp(-100 * t)) / 70]
        );

    [Fact]
    public void A_source_with_a_pole_at_the_start_is_integrated() =>
        Check(Scalar(0, t => 1 / Math.Sqrt(t)), 1e-6, 1e-6, Tenths, t => [2 * Math.Sqrt(t)]);

    [Fact]
    public void A_small_swing_on_a_large_source_that_cancels_is_resolved()
    {
        var problem = new LinearProblem(new DiagonalOperator([0]), [0])
        {
            Source = RightHandSide.Scaled(t => 1e5 + Math.Cos(30 * t), [1]) + RightHandSide.Constant([-1e5]),
        };

        Check(problem, 1e-4, 1e-7, Tenths, t => [Math.Sin(30 * t) / 30]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Noise_far_below_the_tolerance_costs_few_steps(bool isSinglePrecision)
    {
        LinearProblem problem = Scalar(0, t =>
            isSinglePrecision ? (float)Math.Cos(5 * t) : Math.Cos(5 * t) + (1e-8 * Math.Sin(1e13 * t))
        );

        Check(problem, 1e-5, 1e-6, Tenths, t => [Math.Sin(5 * t) / 5]).Statistics.AcceptedSteps.Should().BeLessThan(30);
    }

    [Fact]
    public void A_narrow_pulse_in_a_general_source_is_not_stepped_over()
    {
        var problem = new LinearProblem(new DiagonalOperator([0]), [0])
        {
            Source = RightHandSide.General(1, (t, f) => f[0] = Math.Exp(-Math.Pow((t - 0.437) / 0.005, 2))),
        };

        Check(problem, 1e-4, 1e-8, [1], _ => [0.005 * Math.Sqrt(Math.PI)]);
    }

    [Fact]
    public void An_insulated_body_keeps_its_heat_over_a_very_long_span()
    {
        var body = new Diffusion1D(Grid1D.Uniform(0, 1, 2000))
        {
            Left = Boundary.Insulated,
            Right = Boundary.Insulated,
            Source = 1e-9,
            Initial = x => 1 + double.CosPi(x),
        };

        body.Solve(0, 1e9, new SolverOptions { RelativeTolerance = 1e-9, OutputTimes = [1e9] })
            .ValueAt(0.5, 1e9)
            .Should()
            .BeApproximately(2, 2e-9);
    }

    [Fact]
    public void Small_unknowns_are_not_lost_in_the_rounding_of_large_ones() =>
        Check(new LinearProblem(new DiagonalOperator([1, 30, 5]), [1e12, 1e-6, 1]), 1e-6, 1e-14, null, t =>
            [1e12 * Math.Exp(-t), 1e-6 * Math.Exp(-30 * t), Math.Exp(-5 * t)]
        );

    [Fact]
    public void A_small_fast_wave_among_decaying_modes_is_kept()
    {
        int[] modes = [.. Enumerable.Range(1, 30)];
        Matrix<double> matrix = CreateMatrix.DenseDiagonal(32, 32, i => i < 30 ? (i + 1.0) * (i + 1) : 0);
        (matrix[30, 31], matrix[31, 30]) = (-3e3, 3e3);
        var problem = new LinearProblem(matrix.ToOperator(), [.. modes.Select(_ => 1.0), 3e-3, 0]);

        Check(problem, 1e-3, 1e-5, Tenths, t =>
            [.. modes.Select(k => Math.Exp(-k * k * t)), 3e-3 * Math.Cos(3e3 * t), -3e-3 * Math.Sin(3e3 * t)]
        );
    }

    [Fact]
    public void A_reduced_basis_that_is_exact_still_answers_for_its_integration()
    {
        const int Size = 2100;
        static double Pulse(double t) => 10 + (10 * Math.Exp(-Math.Pow((t - 0.437) / 0.002, 2)));
        static double Integral(double t) => (10 * t) + (0.01 * Math.Sqrt(Math.PI) * (1 + Erf((t - 0.437) / 0.002)));
        double[] ones = [.. Enumerable.Repeat(1.0, Size)];
        var problem = new LinearProblem(TimeOperator.Scaled(Pulse, new DiagonalOperator(ones)), ones);

        Check(problem, 1e-6, 1e-8, null, t => [.. Enumerable.Repeat(Math.Exp(-Integral(t)), Size)])
            .Statistics.Scheme.Should()
            .Be("ReducedBasis");
    }

    [Fact]
    public void Many_forced_steps_are_left_to_Bdf()
    {
        var rod = new Rod(100, Rod.Box);

        Solution solution = rod.Problem.Solve(0, 0.1, new SolverOptions { MaxStep = 1e-4, OutputTimes = [0.1] });

        solution.Statistics.Scheme.Should().Be("Exponential, then Bdf");
        rod.Error(solution, 0.1).Should().BeLessThan(2e-7);
    }

    [Fact]
    public void Forced_steps_do_not_leave_a_fast_oscillation_to_Bdf()
    {
        var problem = new LinearProblem(new TridiagonalOperator([1600], [1, 1], [-1600]), [1, 0]);

        Solution solution = problem.Solve(0, 1, new SolverOptions { MaxStep = 1e-3, OutputTimes = [1] });

        solution.Statistics.Scheme.Should().Be("Exponential");
        solution.ComponentAt(0, 1).Should().BeApproximately(Math.Cos(1600) / Math.E, 1e-7);
    }

    [Fact]
    public void A_decay_is_followed_below_the_rounding_of_its_start() =>
        Check(new LinearProblem(new DiagonalOperator([30]), [1]), 1e-6, 1e-25, [1], t => [Math.Exp(-30 * t)]);

    [Fact]
    public void Equal_rates_in_a_chain_are_not_split_into_modes()
    {
        // The occupancies of Poisson's process. Its matrix has one eigenvector only.
        const double Rate = 0.42;
        var problem = new LinearProblem(new TridiagonalOperator([-Rate, -Rate], [Rate, Rate, Rate], [0, 0]), [1, 0, 0]);

        Check(problem, 1.5e-7, 1.8e-10, [1.0 / 3, 1], t =>
            [.. new[] { 1, Rate * t, Rate * Rate * t * t / 2 }.Select(power => power * Math.Exp(-Rate * t))]
        );
    }

    [Fact]
    public void The_absolute_tolerance_holds_where_the_solution_changes_sign_within_a_step()
    {
        var problem = new LinearProblem(new DiagonalOperator([4.2]), [1])
        {
            Source = RightHandSide.General(1, (t, f) => f[0] = (4.2 * Math.Cos(2.4 * t)) - (2.4 * Math.Sin(2.4 * t))),
        };

        Check(problem, 4.7e-4, 9e-7, null, t => [Math.Cos(2.4 * t)])
            .ComponentAt(0, Math.PI / 4.8)
            .Should()
            .BeApproximately(0, 9e-7);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_early_pulse_of_a_twentieth_of_its_time_is_met(bool isSource)
    {
        foreach (double rise in (double[])[2e-4, 3e-4, 5e-4, 7e-4, 1e-3, 2e-3, 4e-3])
        {
            double Pulse(double t) => t > rise && t < 1.05 * rise ? 20 / rise : 0;
            LinearProblem problem = isSource
                ? Scalar(0, Pulse)
                : new LinearProblem(TimeOperator.Scaled(Pulse, new DiagonalOperator([1])), [1]);

            Check(problem, 1e-6, 1e-8, [1], _ => [isSource ? 1 : 1 / Math.E]);
        }
    }

    [Fact]
    public void A_jump_after_a_late_start_is_not_taken_for_the_blur_of_the_clock()
    {
        const double Start = 1.7e9;
        const double Span = 3300;
        var options = new SolverOptions { RelativeTolerance = 1e-7, OutputTimes = [Start + Span] };
        LinearProblem problem = Manufactured.Scalar(0, 1, t => (t - Start) / Span > 0.24 ? 1 / Span : 0);

        Solution solution = problem.Solve(Start, Start + Span, options);

        solution.MeetsTolerance.Should().BeTrue();
        solution.ComponentAt(0, Start + Span).Should().BeApproximately(1.76, 1e-7);
    }

    [Theory]
    [InlineData(122, 4.9, 1e-6)]
    [InlineData(11, 4, 6.1e-3)]
    public void A_projection_that_is_far_off_does_not_set_the_scale_of_a_body_at_rest(int cells, double end, double tol)
    {
        // Upwind cells in series are Poisson's process: cell i is full once i jumps have occurred.
        double[] rates = [.. Enumerable.Repeat<double>(cells, cells)];
        var flow = new TridiagonalOperator([.. rates.Skip(1).Select(rate => -rate)], rates, new double[cells - 1]);
        var pipe = new LinearProblem(flow, new double[cells])
        {
            Source = RightHandSide.Constant([cells, .. new double[cells - 1]]),
        };

        Solution solution = pipe.Solve(0, end, new SolverOptions { RelativeTolerance = tol });

        foreach (double t in Times(40).Select(fraction => fraction * end))
        {
            double[] exact = [.. Enumerable.Range(1, cells).Select(i => GammaLowerRegularized(i, cells * t))];
            Norm(solution.StateAt(t), exact, tol, absolute: 0.01 * tol).Should().BeLessThan(1);
        }
    }

    [Fact]
    public void The_absolute_tolerance_holds_where_an_oscillation_passes_zero()
    {
        const double Damping = 0.032;
        double[] frequencies = [.. Enumerable.Range(1, 29).Select(k => 42.0 * k / 29)];
        Matrix<double> matrix = CreateMatrix.DenseDiagonal(58, 58, Damping);
        for (int k = 0; k < frequencies.Length; k++)
        {
            matrix[2 * k, (2 * k) + 1] = -frequencies[k];
            matrix[(2 * k) + 1, 2 * k] = frequencies[k];
        }

        double[] Exact(double t) =>
            [
                .. frequencies
                    .SelectMany((rate, k) => new[] { Math.Cos(rate * t) / (k + 1), -Math.Sin(rate * t) / (k + 1) })
                    .Select(value => value * Math.Exp(-Damping * t)),
            ];
        IEnumerable<double> zeros = frequencies.SelectMany(rate =>
            Enumerable.Range(1, (int)(2 * rate / Math.PI)).Select(k => k * Math.PI / (2 * rate))
        );

        Solution solution = Check(new LinearProblem(matrix.ToOperator(), Exact(0)), 8.5e-7, 3.1e-11, null, Exact);

        zeros.Max(t => Norm(solution.StateAt(t), Exact(t), 8.5e-7, 3.1e-11)).Should().BeLessThan(1);
    }

    [Fact]
    public void An_error_passed_on_allows_for_a_solution_that_shrinks()
    {
        var rod = new Rod(28, x => Math.Sin(1e5 * x * x));
        var options = new SolverOptions { RelativeTolerance = 5.4e-4, AbsoluteTolerance = 7.6e-9 };

        Solution solution = rod.Problem.Solve(0, 0.0052, options);

        Times(20)
            .Select(fraction => 0.0052 * fraction)
            .Concat(Enumerable.Range(1, 30).Select(k => 0.0052 * Math.Pow(0.7, k)))
            .Max(t => Norm(solution.StateAt(t), rod.Exact(t), 5.4e-4, 7.6e-9))
            .Should()
            .BeLessThan(1);
    }

    [Fact]
    public void A_reduced_basis_is_not_spent_on_the_moments_before_the_first_output()
    {
        Trial trial = new RandomProblem(56).Run();

        trial.Scheme.Should().Be("ReducedBasis");
        trial.Error.Should().BeLessThan(1);
    }

    private static double[] Times(int count) => [.. Enumerable.Range(1, count).Select(k => (double)k / count)];

    private static LinearProblem Scalar(double rate, Func<double, double> source) =>
        new(new DiagonalOperator([rate]), [0]) { Source = RightHandSide.Scaled(source, [1]) };

    /// <summary>The error in the norm of the tolerances.</summary>
    private static double Norm(double[] state, double[] exact, double relative, double absolute)
    {
        IEnumerable<double> errors = state.Zip(exact, (u, value) =>
            (u - value) / (absolute + (relative * Math.Abs(value)))
        );
        return Math.Sqrt(errors.Average(error => error * error));
    }

    private static Solution Check(
        LinearProblem problem,
        double relative,
        double absolute,
        double[] outputs,
        Func<double, double[]> exact
    )
    {
        Solution solution = problem.Solve(
            0,
            1,
            new SolverOptions
            {
                RelativeTolerance = relative,
                AbsoluteTolerance = absolute,
                OutputTimes = outputs,
                StepLimit = 20_000,
            }
        );

        solution.MeetsTolerance.Should().BeTrue();
        (outputs ?? Times(97)).Max(t => Norm(solution.StateAt(t), exact(t), relative, absolute)).Should().BeLessThan(1);
        return solution;
    }
}
