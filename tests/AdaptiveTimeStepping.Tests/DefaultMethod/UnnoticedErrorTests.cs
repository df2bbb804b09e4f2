#nullable disable

using MathNet.Numerics.LinearAlgebra;

namespace AdaptiveTimeStepping.Tests;

/// <summary>Problems with closed forms, on which a projection or a long step is easily wrong without noticing.</summary>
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
        static double Integral(double t) =>
            (10 * t) + (0.01 * Math.Sqrt(Math.PI) * (1 + MathNet.Numerics.SpecialFunctions.Erf((t - 0.437) / 0.002)));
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

    private static double[] Times(int count) => [.. Enumerable.Range(1, count).Select(k => (double)k / count)];

    private static LinearProblem Scalar(double rate, Func<double, double> source) =>
        new(new DiagonalOperator([rate]), [0]) { Source = RightHandSide.Scaled(source, [1]) };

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
        (outputs ?? Times(97))
            .Max(t =>
                solution
                    .StateAt(t)
                    .Zip(exact(t), (u, value) => Math.Pow((u - value) / (absolute + (relative * Math.Abs(value))), 2))
                    .Average()
            )
            .Should()
            .BeLessThan(1);
        return solution;
    }
}
