using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace AdaptiveTimeStepping.Tests;

/// <summary>Each hook of a scheme and of a controller, used as it would be from another assembly.</summary>
public class UserMethodTests
{
    private static readonly LinearProblem Decay = Manufactured.Scalar(2, 1);

    // The solution is (cos t, sin t).
    private static readonly LinearProblem Rotation = new(new TridiagonalOperator([-1], [0, 0], [1]), [1, 0]);

    [Fact]
    public void A_scheme_that_says_nothing_about_jumps_has_them_found()
    {
        LinearProblem switched = Manufactured.Scalar(0, 0, t => t < 0.37 ? 0 : 1);

        Solution solution = switched.Solve(0, 1, new() { Scheme = new BareMidpoint(), AbsoluteTolerance = 1e-6 });

        solution.ComponentAt(0, 1).Should().BeApproximately(0.63, 1e-12);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(-1)]
    public void A_controller_that_proposes_no_size_is_named(double size)
    {
        var options = new SolverOptions { Controller = new ConstantProposal(size) };

        Action solve = () => Manufactured.Scalar(0, 0, _ => 1).Solve(0, 1, options);

        solve.Should().Throw<SolverException>().WithMessage("The controller proposed a step of size*");
    }

    [Fact]
    public void The_methods_of_these_tests_need_the_public_API_alone()
    {
        const string Usings = "global using System; global using System.Collections.Generic; global using System.Linq;";
        string path = Path.Combine(Checkout.Root, "tests", "AdaptiveTimeStepping.Tests", "Schemes", "UserMethods.cs");
        IEnumerable<MetadataReference> references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
            .Split(Path.PathSeparator)
            .Where(assembly => assembly != typeof(UserMethodTests).Assembly.Location)
            .Select(assembly => MetadataReference.CreateFromFile(assembly));

        var outside = CSharpCompilation.Create(
            "Outside",
            [CSharpSyntaxTree.ParseText(Usings), CSharpSyntaxTree.ParseText(File.ReadAllText(path))],
            references,
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary)
        );

        outside.GetDiagnostics().Should().NotContain(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
    }

    [Fact]
    public void A_scheme_on_the_stage_solver_has_its_stability_function() =>
        Decay
            .Solve(0, 1, Fixed(new UserTwoStage(), 0.25))
            .ComponentAt(0, 1)
            .Should()
            .BeApproximately(Math.Pow(TwoStageFactor(0.5), 4), 1e-14);

    [Fact]
    public void It_keeps_its_order_when_mass_stiffness_and_source_all_vary() =>
        Convergence.ShouldHaveOrder(2, 40, steps =>
        {
            LinearProblem problem = Manufactured.Problem(TimeDependence.General);
            return Manufactured.Error(problem.Solve(0, 1, Fixed(new UserTwoStage(), 1.0 / steps)), 1);
        });

    [Fact]
    public void A_scheme_that_may_miss_jumps_has_its_steps_ended_at_jumps()
    {
        LinearProblem switched = Manufactured.Scalar(0, 0, t => t < 0.3 ? 0 : 1);
        double EndOf(Scheme scheme) => switched.Solve(0, 1, Fixed(scheme, 0.25)).ComponentAt(0, 1);

        EndOf(new UserTwoStage { SearchesJumps = true }).Should().BeApproximately(0.7, 1e-12);
        EndOf(new UserTwoStage())
            .Should()
            .BeApproximately(0.75, 1e-12, "both stages of the second step see the source on");
    }

    [Fact]
    public void A_scheme_that_reads_the_start_is_refused_a_pole_there()
    {
        LinearProblem pole = Manufactured.Scalar(0, 0, t => 1 / Math.Sqrt(t));

        pole.Invoking(problem => problem.Solve(0, 1, Fixed(new UserTwoStage(), 0.25))).Should().NotThrow();
        pole.Invoking(problem => problem.Solve(0, 1, Fixed(new UserTwoStage { ReadsStart = true }, 0.25)))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("The data are unbounded at the start*");
    }

    [Fact]
    public void A_saved_step_is_read_whole_by_component_and_through_outputs()
    {
        SolverOptions options = Fixed(new UserRotation(), 10);
        Solution whole = Rotation.Solve(0, 20, options);
        Solution mapped = Rotation.Solve(0, 20, options with { Outputs = OutputMap.Components(1) });

        Manufactured.Distance(whole.StateAt(13), [Math.Cos(13), Math.Sin(13)]).Should().BeLessThan(1e-14);
        whole.ComponentAt(1, 4).Should().BeApproximately(Math.Sin(4), 1e-14);
        mapped.OutputsAt(13)[0].Should().BeApproximately(Math.Sin(13), 1e-14);
    }

    [Fact]
    public void The_output_times_of_a_step_are_asked_for_together()
    {
        var scheme = new UserRotation();

        Solution solution = Rotation.Solve(0, 8, Fixed(scheme, 8) with { OutputTimes = [2, 4, 8] });

        scheme.OutputFractions.Should().ContainSingle().Which.Should().Equal(0.25, 0.5, 1);
        solution.ComponentAt(0, 2).Should().BeApproximately(Math.Cos(2), 1e-14);
    }

    [Fact]
    public void Sample_points_show_every_event_within_one_long_step()
    {
        var scheme = new UserRotation();
        var zero = new SolverEvent((_, u) => u[0]);

        Solution solution = Rotation.Solve(0, 20 * Math.PI, Fixed(scheme, 100) with { Events = [zero] });

        scheme.SampledSteps.Should().Be(1);
        solution
            .Events.Select(found => found.Time / Math.PI)
            .Should()
            .Equal(Enumerable.Range(0, 20), (turns, i) => Math.Abs(turns - (i + 0.5)) < 1e-9);
    }

    [Fact]
    public void A_scheme_learns_where_an_event_cut_its_step()
    {
        var scheme = new UserRotation();
        var stop = new SolverEvent((_, u) => u[0]) { Stops = true };

        Rotation.Solve(0, 2, Fixed(scheme, 2) with { Events = [stop] });

        scheme.Cuts.Should().ContainSingle().Which.Should().BeApproximately(Math.PI / 4, 1e-9);
    }

    [Fact]
    public void A_recoverable_failure_has_the_step_tried_again_at_a_quarter()
    {
        var scheme = new UserTwoStage
        {
            Guard = step =>
            {
                if (step.Start == 0 && step.Size > 0.1)
                {
                    throw new StepFailureException(FailureCause.InvalidData, "Too long.") { IsRecoverable = true };
                }
            },
        };

        Solution solution = Decay.Solve(0, 1, Fixed(scheme, 1));

        solution.Times.Should().Equal(0, 0.0625, 1);
        solution.Statistics.FailedSolves.Should().Be(2);
        solution.ComponentAt(0, 1).Should().BeApproximately(TwoStageFactor(0.125) * TwoStageFactor(1.875), 1e-14);
    }

    [Fact]
    public void A_linear_solver_can_ask_for_a_smaller_step()
    {
        SolverOptions options = Fixed(new BackwardEuler(), 1) with { LinearSolver = new UserShiftLimitedSolver(2) };

        Solution solution = Decay.Solve(0, 1, options);

        solution.Times.Should().Equal(0, 0.25, 0.4375, 0.578125, 1);
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 10)]
    public void A_lasting_failure_ends_the_run_with_its_cause_and_the_solution_so_far(bool isRecoverable, int attempts)
    {
        int failures = 0;
        var scheme = new UserTwoStage
        {
            Guard = step =>
            {
                if (step.Start >= 0.5)
                {
                    failures++;
                    throw new StepFailureException(FailureCause.BlowUp, "It melted.") { IsRecoverable = isRecoverable };
                }
            },
        };

        SolverException error = Assert.Throws<SolverException>(() => Decay.Solve(0, 1, Fixed(scheme, 0.25)));

        (error.Cause, error.Time, failures).Should().Be((FailureCause.BlowUp, 0.5, attempts));
        string retries = isRecoverable ? "The step failed 10 times, at ever smaller sizes. " : "";
        error.Message.Should().StartWith($"It melted. {retries}The run stopped at t = 0.5");
        error.PartialSolution.ComponentAt(0, 0.5).Should().BeApproximately(Math.Pow(TwoStageFactor(0.5), 2), 1e-14);
    }

    [Fact]
    public void An_operator_can_name_the_cause_of_a_failure()
    {
        var stiffness = TimeOperator.General(1, t =>
            t < 0.6
                ? new DiagonalOperator([2])
                : throw new StepFailureException(FailureCause.InvalidData, "The table ends.")
        );

        SolverException error = Assert.Throws<SolverException>(() =>
            new LinearProblem(stiffness, [1]).Solve(0, 1, Fixed(new BackwardEuler(), 0.25))
        );

        (error.Cause, error.Time).Should().Be((FailureCause.InvalidData, 0.5));
    }

    [Fact]
    public void A_controller_brings_its_usual_scheme_and_leaves_its_report()
    {
        Solution solution = Decay.Solve(
            0,
            1,
            new SolverOptions { Controller = new UserHalving(), RelativeTolerance = 1e-4 }
        );

        solution.Statistics.Scheme.Should().Be(nameof(UserTwoStage));
        solution.ComponentAt(0, 1).Should().BeApproximately(Math.Exp(-2), 1e-4);
        List<double> rejected = solution.ControllerReport.Should().BeOfType<List<double>>().Subject;
        rejected.Should().StartWith([1, 0.5, 0.25]).And.HaveCount(solution.Statistics.RejectedSteps);
    }

    [Fact]
    public void A_controller_refuses_a_scheme_in_the_words_of_the_others() =>
        Decay
            .Invoking(problem =>
                problem.Solve(0, 1, new() { Scheme = new CrankNicolson(), Controller = new UserHalving() })
            )
            .Should()
            .Throw<ArgumentException>()
            .WithMessage(
                "UserHalving cannot drive CrankNicolson: it has no error estimate. Use UserHalving with UserTwoStage*"
            );

    /// <summary>The stability function of Alexander's scheme, for a mode that decays at the rate z per step.</summary>
    private static double TwoStageFactor(double z) =>
        (1 - ((1 - (2 * UserTwoStage.Gamma)) * z)) / Math.Pow(1 + (UserTwoStage.Gamma * z), 2);

    private static SolverOptions Fixed(Scheme scheme, double step) =>
        new() { Scheme = scheme, Controller = new FixedStepController(step) };

    private sealed class BareMidpoint : Scheme
    {
        public override int Order => 2;

        public override SchemeRun Start(ProblemRun problem) => new Run(StageSolver.For(problem));

        private sealed class Run(StageSolver stages) : SchemeRun
        {
            public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
            {
                stages.Solve(step.At(0.5), 2 / step.Size, state, next);
                VectorMath.Combine(2, next, -1, state, next);
            }
        }
    }

    private sealed class ConstantProposal(double size) : StepController
    {
        public override ControllerRun Start(ProblemRun problem, Scheme scheme, SchemeRun attempts) => new Run(size);

        private sealed class Run(double size) : ControllerRun
        {
            public override StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state) =>
                new(size);
        }
    }
}
