namespace AdaptiveTimeStepping.Tests;

public class ToleranceNormTests
{
    private const double Tolerance = 1e-5;

    public static TheoryData<string> Methods => ["default", "default on BDF", "Bdf", "Galerkin"];

    // One unknown of 10,000 moves, so the root mean square hides its error a hundredfold.
    [Theory]
    [MemberData(nameof(Methods))]
    public void The_maximum_holds_an_error_that_the_mean_hides(string method)
    {
        double inMean = LargestError(method, ToleranceNorm.RootMeanSquare);
        double inMaximum = LargestError(method, ToleranceNorm.Maximum);

        // A named scheme bounds only the error of each step.
        bool isGlobal = method.StartsWith("default", StringComparison.Ordinal);
        inMaximum.Should().BeLessThan(isGlobal ? Tolerance : inMean / 10);
    }

    [Fact]
    public void Every_node_of_a_rod_meets_the_tolerance()
    {
        var rod = new Rod(2000, Rod.Box);
        var options = new SolverOptions
        {
            RelativeTolerance = Tolerance,
            AbsoluteTolerance = Tolerance,
            ToleranceNorm = ToleranceNorm.Maximum,
        };

        Solution solution = rod.Problem.Solve(0, 0.1, options);

        foreach (double t in (double[])[1e-8, 1e-6, 1e-4, 1e-2, 0.1])
        {
            solution
                .StateAt(t)
                .Should()
                .Equal(rod.Exact(t), (u, exact) => Math.Abs(u - exact) <= Tolerance * (1 + Math.Abs(exact)));
        }
    }

    [Fact]
    public void An_adaptive_mesh_refuses_the_maximum_by_name()
    {
        AdaptiveSolution1D solution = new Diffusion1D(Grid1D.Uniform(0, 1, 4)).SolveAdaptive(0, 1, 1e-3);

        Action goOn = () => solution.Continue(2, new() { ToleranceNorm = ToleranceNorm.Maximum });

        goOn.Should().Throw<ArgumentException>().WithMessage("*ToleranceNorm*");
    }

    /// <summary>
    /// The error of u = sin 10t, which solves u′ + u = sin 10t + 10 cos 10t, beside unknowns at rest.
    /// </summary>
    private static double LargestError(string method, ToleranceNorm norm)
    {
        const int Size = 10_000;
        static double Source(double t) => Math.Sin(10 * t) + (10 * Math.Cos(10 * t));
        var problem = new LinearProblem(new DiagonalOperator([.. Enumerable.Repeat(1.0, Size)]), new double[Size])
        {
            Source =
                method == "default"
                    ? RightHandSide.Scaled(Source, [1, .. new double[Size - 1]])
                    : RightHandSide.General(Size, (t, f) => f[0] = Source(t)),
        };
        var options = new SolverOptions
        {
            RelativeTolerance = Tolerance / 2,
            AbsoluteTolerance = Tolerance / 2,
            ToleranceNorm = norm,
            OutputTimes = [0.2, 0.4, 0.6, 0.8, 1],
            Scheme = method switch
            {
                "Bdf" => new Bdf(),
                "Galerkin" => new DiscontinuousGalerkin(1),
                _ => null,
            },
        };

        Solution solution = problem.Solve(0, 1, options);
        return solution.Times.Max(t => Math.Abs(solution.ComponentAt(0, t) - Math.Sin(10 * t)));
    }
}
