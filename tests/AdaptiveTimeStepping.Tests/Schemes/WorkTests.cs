namespace AdaptiveTimeStepping.Tests;

public class WorkTests
{
    [Theory]
    [InlineData("euler", 1)]
    [InlineData("cn", 1)]
    [InlineData("dg0", 1)]
    [InlineData("dg1", 1)]
    [InlineData("dg2", 3)]
    [InlineData("bdf1", 1)]
    public void Equal_steps_share_their_factorisations(string scheme, int factorizations)
    {
        SolverStatistics work = new Rod(50, Rod.Sine).Problem.Solve(0, 0.3, Catalog.Fixed(scheme, 0.003)).Statistics;
        (work.AcceptedSteps, work.Factorizations, work.MatrixAssemblies).Should().Be((100, factorizations, 2));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_matrix_that_could_change_is_factored_only_when_it_does(bool separable)
    {
        static double Weight(double t) => t < 0.505 ? 1 : 2;
        TimeOperator stiffness = separable
            ? TimeOperator.Scaled(Weight, new DiagonalOperator([1]))
            : TimeOperator.General(1, t => new DiagonalOperator([Weight(t)]));

        Solution solution = new LinearProblem(stiffness, [1]).Solve(0, 1, Catalog.Fixed("euler", 0.01));

        solution.Statistics.Factorizations.Should().Be(2);
        solution.ComponentAt(0, 1).Should().BeApproximately(Math.Pow(1.01 * 1.02, -50), 1e-13);
    }

    [Theory]
    [MemberData(nameof(Catalog.NamesForVaryingMatrices), MemberType = typeof(Catalog))]
    public void A_step_allocates_nothing(string scheme)
    {
        TridiagonalOperator stiffness = new Rod(100, Rod.Sine).Stiffness;
        var problem = new LinearProblem(stiffness + TimeOperator.Scaled(t => t, stiffness), new double[99])
        {
            Source = RightHandSide.General(99, (t, f) => f[50] = Math.Cos(40 * t)),
        };
        using var stepper = new Stepper(
            problem,
            0,
            1,
            new SolverOptions
            {
                Scheme = Catalog.Scheme(scheme),
                OutputTimes = [1],
                MaxStep = 0.002,
                RelativeTolerance = 1e-4,
            }
        );
        stepper.AdvanceTo(0.2);

        long before = GC.GetAllocatedBytesForCurrentThread();
        stepper.AdvanceTo(0.4);

        (GC.GetAllocatedBytesForCurrentThread() - before).Should().Be(0);
    }
}
