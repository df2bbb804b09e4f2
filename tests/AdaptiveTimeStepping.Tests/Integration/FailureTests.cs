namespace AdaptiveTimeStepping.Tests;

public class FailureTests
{
    private static readonly LinearProblem Decay = Manufactured.Scalar(1, 1);
    private static readonly DiagonalOperator One = new([1]);

    private static readonly Dictionary<string, Func<object>> BadInput = new()
    {
        ["RelativeTolerance*0"] = () => new SolverOptions { RelativeTolerance = 0 },
        ["RelativeTolerance*NaN"] = () => new SolverOptions { RelativeTolerance = double.NaN },
        ["AbsoluteTolerance*-1"] = () => new SolverOptions { AbsoluteTolerance = -1 },
        ["MaxStep*-2"] = () => new SolverOptions { MaxStep = -2 },
        ["Breakpoints[1]*NaN"] = () => new SolverOptions { Breakpoints = [1, double.NaN] },
        ["OutputTimes*1.5"] = () => Decay.Solve(0, 1, new SolverOptions { OutputTimes = [1.5] }),
        ["end*-1"] = () => Decay.Solve(0, -1),
        ["end*Infinity"] = () => Decay.Solve(0, double.PositiveInfinity),
        ["start*NaN"] = () => Decay.Solve(double.NaN, 1),
        ["initial[0]*NaN"] = () => new LinearProblem(One, [double.NaN]),
        ["initial*size 1*size 2"] = () => new LinearProblem(One, [1, 2]),
        ["Mass*size 1*size 2"] = () => new LinearProblem(One, [1]) { Mass = new DiagonalOperator([1, 1]) },
        ["Source*size 1*size 2"] = () => new LinearProblem(One, [1]) { Source = RightHandSide.Constant([1, 1]) },
        ["Stiffness*size 2*size 1"] = () => new LinearProblem(TimeOperator.General(2, _ => One), [1, 1]).Solve(0, 1),
        ["source term is NaN"] = () => Manufactured.Scalar(1, 1, _ => double.NaN).Solve(0, 1),
        ["step*0"] = () => new FixedStepController(0),
        ["degree*-1"] = () => new DiscontinuousGalerkin(-1),
        ["maxOrder*6"] = () => new Bdf(6),
        ["t must*2"] = () => Decay.Solve(0, 1).StateAt(2),
    };

    public static TheoryData<string> BadInputs => [.. BadInput.Keys];

    [Fact]
    public void A_dose_that_is_not_finite_is_refused_by_its_own_name()
    {
        Grid1D grid = Grid1D.Uniform(0, 1, 4);
        var rod = new Diffusion1D(grid);
        Action[] doses =
        [
            () => rod.Dose(1, _ => double.NaN),
            () => new CoupledDiffusion1D(rod, rod).Dose(1, 1, _ => double.NaN),
            () => new Diffusion2D(grid, grid).Dose(1, (_, _) => double.NaN),
            () => new Diffusion3D(grid, grid, grid).Dose(1, (_, _, _) => double.NaN),
        ];

        doses.Should().AllSatisfy(dose => dose.Should().Throw<ArgumentException>().WithParameterName("amount"));
    }

    [Theory]
    [MemberData(nameof(BadInputs))]
    public void Bad_input_is_named_with_its_value(string message) =>
        BadInput[message]
            .Should()
            .Throw<ArgumentException>()
            .WithMessage($"*{message}*")
            .Which.ParamName.Should()
            .NotBeNullOrEmpty();

    [Fact]
    public void Invalid_data_on_the_way_leave_the_solution_so_far()
    {
        SolverException failure = Failure(
            Manufactured.Scalar(1, 1, t => t < 0.5 ? 0 : double.NaN),
            Catalog.Fixed("dg1", 0.01) with
            {
                OutputTimes = [0.25, 1],
            }
        );

        (failure.Cause, failure.Time).Should().Be((FailureCause.InvalidData, 0.5));
        failure.Message.Should().Match("*NaN*t = 0.5,*step 51 of size 0.01*");
        failure.PartialSolution.Times.Should().Equal(0.25, 0.5);
        failure.PartialSolution.ComponentAt(0, 0.5).Should().BeApproximately(Math.Exp(-0.5), 1e-7);
    }

    [Fact]
    public void An_exception_in_a_callback_is_kept() =>
        Failure(Manufactured.Scalar(1, 1, t => t < 0.5 ? 0 : throw new FormatException()), null)
            .InnerException.Should()
            .BeOfType<FormatException>();

    [Fact]
    public void Each_kind_of_failure_is_told_apart()
    {
        var zero = new DiagonalOperator([0]);
        Failure(Decay, Catalog.Fixed("euler", 0.01) with { StepLimit = 7 })
            .PartialSolution.Statistics.AcceptedSteps.Should()
            .Be(7);
        Failure(Manufactured.Scalar(-1000, 1), new SolverOptions { RelativeTolerance = 1e-3 })
            .Cause.Should()
            .Be(FailureCause.BlowUp);
        Failure(
            new LinearProblem(zero, [1]) { Mass = TimeOperator.Scaled(t => t < 0.5 ? 1 : 0, One) },
            Catalog.Fixed("euler", 0.1) with
            {
                Breakpoints = [0.5],
            }
        )
            .Cause.Should()
            .Be(FailureCause.SingularMatrix);
    }

    [Fact]
    public void A_matrix_that_is_singular_for_one_step_size_shrinks_the_step()
    {
        Solution solution = Manufactured.Scalar(-1, 1).Solve(0, 1, Catalog.Fixed("euler", 1));

        solution.Statistics.FailedSolves.Should().Be(1);
        solution.ComponentAt(0, 1).Should().BeApproximately(1 / (0.75 * 0.25), 1e-13);
    }

    [Fact]
    public void Cancellation_leaves_the_solution_so_far()
    {
        using var source = new CancellationTokenSource();
        using var stepper = new Stepper(Decay, 0, 1, new SolverOptions { CancellationToken = source.Token });
        stepper.AdvanceTo(0.5);
        source.Cancel();

        SolverCanceledException canceled = stepper
            .Invoking(s => s.Step())
            .Should()
            .Throw<SolverCanceledException>()
            .Which;

        canceled.CancellationToken.Should().Be(source.Token);
        canceled.PartialSolution.ComponentAt(0, 0.5).Should().BeApproximately(Math.Exp(-0.5), 1e-5);
    }

    private static SolverException Failure(LinearProblem problem, SolverOptions options) =>
        problem.Invoking(p => p.Solve(0, 1, options)).Should().Throw<SolverException>().Which;
}
