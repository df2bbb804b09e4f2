namespace AdaptiveTimeStepping.Tests;

public class ZolotarevTests
{
    private static readonly Rod Box = new(100, Rod.Box);

    [Fact]
    public void OneStepIsTheFiveKnownSubSteps()
    {
        double[] state = Box.Problem.Initial.ToArray();
        foreach (double size in (double[])[0.00680212, 0.00231408, 0.000643773, 0.000179096, 0.0000609287])
        {
            state = Fixed(new LinearProblem(Box.Stiffness, state), size, size, new CrankNicolson()).StateAt(size);
        }

        Solution solution = Fixed(Box.Problem, 0.01, 0.01);
        solution.Statistics.LinearSolves.Should().Be(5);
        Manufactured.Distance(solution.StateAt(0.01), state).Should().BeLessThan(1e-6);
    }

    [Fact]
    public void DenseOutputDoesNotRing()
    {
        Solution solution = Fixed(Box.Problem, 0.03, 0.01);
        Enumerable
            .Range(0, 60)
            .SelectMany(i => solution.StateAt(i * 0.0005))
            .Should()
            .OnlyContain(u => u >= 0 && u <= 1);
    }

    [Theory]
    [InlineData(null, 5)]
    [InlineData(5, 5)]
    [InlineData(4, 50)]
    public void EqualStepsShareFactorizations(int? most, int expected) =>
        Fixed(Box.Problem, 0.1, 0.01, new ZolotarevCrankNicolson(0.05) { MaxFactorizations = most })
            .Statistics.Factorizations.Should()
            .Be(expected);

    [Theory]
    [InlineData(TimeDependence.Constant)]
    [InlineData(TimeDependence.Separable)]
    [InlineData(TimeDependence.General)]
    public void SubStepsAreOfSecondOrder(TimeDependence dependence)
    {
        // The bound grows as the step shrinks, so that every run divides its steps alike.
        Solution Solve(int steps) =>
            Fixed(
                Manufactured.Problem(dependence),
                1,
                1.0 / steps,
                new ZolotarevCrankNicolson(0.05) { SpectralRadius = SpectralRadius.AtMost(400.0 * steps) }
            );
        Convergence.ShouldHaveOrder(2, 40, steps => Manufactured.Error(Solve(steps), 1));
        Convergence.ShouldHaveOrder(2, 40, steps => Manufactured.Error(Solve(steps), 0.5 + (0.4 / steps)));
        Convergence.ShouldHaveOrder(2, 40, steps =>
            Manufactured.Error(Fixed(Manufactured.Problem(dependence), 1, 1.0 / steps), 1)
        );
    }

    [Fact]
    public void AdaptiveControlFollowsRoughData()
    {
        Solution solution = Solver.Solve(
            Box.Problem,
            0,
            0.1,
            new SolverOptions
            {
                Scheme = new ZolotarevCrankNicolson(0.05),
                RelativeTolerance = 1e-4,
                AbsoluteTolerance = 1e-4,
            }
        );
        ((double[])[1e-4, 1e-3, 0.01, 0.1]).Max(t => Box.Error(solution, t)).Should().BeLessThan(2e-4);
        solution.Statistics.AcceptedSteps.Should().BeLessThan(200);
    }

    [Theory]
    [InlineData(1e-5)]
    [InlineData(7e-5)]
    [InlineData(1.2e-4)]
    [InlineData(0.005)]
    public void ControllerPrescribesTheLargestSubStep(double largest)
    {
        var steps = ZolotarevSteps.ForLargest(largest, 4e4, 0.05);
        var problem = new LinearProblem(new DiagonalOperator([4e4, 100]), [1, 1]);
        Solution solution = Solver.Solve(
            problem,
            0,
            3.5 * steps.Total,
            new SolverOptions { Controller = new ZolotarevController(largest) }
        );
        solution.Statistics.AcceptedSteps.Should().Be(4);
        Manufactured
            .Distance(solution.StateAt(steps.Total), [steps.Amplification(4e4), steps.Amplification(100)])
            .Should()
            .BeLessThan(1e-12);
    }

    [Fact]
    public void ZeroStiffnessNeedsOneSubStep() =>
        Fixed(Manufactured.Scalar(0, 0, t => 2 * t), 1, 0.5).StateAt(1)[0].Should().BeApproximately(1, 1e-14);

    [Theory]
    [InlineData(1e-120)]
    [InlineData(1)]
    [InlineData(1e120)]
    public void PowerIterationFindsALoneStiffMode(double unit)
    {
        // One sub-step serves while hρ/2 ≤ 1/δ = 3, so the count of solves brackets the bound between ρ and 1.25ρ.
        var problem = new LinearProblem(
            new DiagonalOperator([.. Enumerable.Range(0, 1000).Select(i => unit * (i == 617 ? 1 : 0.7))]),
            new double[1000]
        );
        var scheme = new ZolotarevCrankNicolson(0.5) { SpectralRadius = SpectralRadius.PowerIteration };
        Fixed(problem, 6.01 / unit, 6.01 / unit, scheme).Statistics.LinearSolves.Should().Be(2);
        Fixed(problem, 4.8 / unit, 4.8 / unit, scheme).Statistics.LinearSolves.Should().Be(1);
    }

    [Fact]
    public void GershgorinIsRefusedForAFullMass() =>
        FluentActions
            .Invoking(() =>
                Fixed(
                    Manufactured.Problem(TimeDependence.Constant),
                    1,
                    1,
                    new ZolotarevCrankNicolson { SpectralRadius = SpectralRadius.Gershgorin }
                )
            )
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*PowerIteration*");

    private static Solution Fixed(LinearProblem problem, double end, double step, Scheme scheme = null) =>
        Solver.Solve(
            problem,
            0,
            end,
            new SolverOptions
            {
                Scheme = scheme ?? new ZolotarevCrankNicolson(0.05),
                Controller = new FixedStepController(step),
            }
        );
}
