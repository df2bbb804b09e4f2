using CsCheck;

namespace AdaptiveTimeStepping.Tests;

/// <summary>Each kind of stage on m(t) u′ + a(t) u = f(t), where its equation can be solved by hand.</summary>
public class StageSolverTests
{
    private static readonly Gen<(double Time, double Shift, double First, double Second)> Stages = Gen.Select(
        Gen.Double[0.1, 0.9],
        Gen.Double[0.01, 1000],
        Gen.Double[-5, 5],
        Gen.Double[-5, 5]
    );

    [Fact]
    public void A_stage_from_one_state_is_a_backward_Euler_step() => Stages.Check(50, stage =>
        {
            (double t, double shift, double state, _) = stage;
            double[] u = [double.NaN];

            StageSolver.For(Scalar()).Solve(t, shift, [state], u);

            u[0].Should().BeApproximately(((shift * M(t) * state) + F(t)) / ((shift * M(t)) + A(t)), 1e-13);
        });

    [Fact]
    public void A_stage_from_two_states_is_BDF2_with_its_weights() => Stages.Check(50, stage =>
        {
            (double t, double rate, double newer, double older) = stage;
            double[] u = [double.NaN];

            StageSolver
                .For(Scalar())
                .Solve(
                    t,
                    1.5 * rate,
                    [
                        [newer],
                        [older],
                    ],
                    [2 * rate, -0.5 * rate],
                    [2, -1],
                    u
                );

            double derivative = rate * ((3 * u[0]) - (4 * newer) + older) / 2;
            ((M(t) * derivative) + (A(t) * u[0])).Should().BeApproximately(F(t), 1e-10);
        });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_midpoint_stage_reads_the_source_where_it_is_told(bool averagesSource)
    {
        const double Size = 0.4;
        double source = averagesSource ? (F(0.2) + F(0.6)) / 2 : F(0.4);
        double expected = ((((M(0.4) / Size) - (A(0.4) / 2)) * 3) + source) / ((M(0.4) / Size) + (A(0.4) / 2));
        double[] next = [double.NaN];

        StageSolver.For(Scalar()).SolveMidpoint(new TimeStep(0.2, 0.6, Size, 2), averagesSource, [3], next);

        next[0].Should().BeApproximately(expected, 1e-14);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(1e25)]
    public void A_change_keeps_its_digits_however_small_it_is(double shift)
    {
        double expected = (F(0.5) - (A(0.5) * 3) + (M(0.5) * 0.7)) / ((shift * M(0.5)) + A(0.5));
        double[] change = [double.NaN];

        StageSolver.For(Scalar()).SolveForChange(0.5, shift, carried: [0.7], state: [3], change);

        (change[0] / expected).Should().BeApproximately(1, 1e-14);
    }

    // The stability functions of the Radau IIA methods are the subdiagonal Padé approximants of exp(−z), here at z = 2.
    [Theory]
    [InlineData(0, 1.0 / 3)]
    [InlineData(1, 1.0 / 9)]
    [InlineData(2, 3.0 / 22)]
    public void Coupled_stages_end_at_the_Pade_approximant(int degree, double factor)
    {
        ICoupledStageSolver stages = StageSolver.For(Run(Manufactured.Scalar(4, 1))).Couple(RadauRule.OfDegree(degree));
        double[] increments = new double[degree + 1];

        stages.Solve(new TimeStep(0, 0.5, 0.5, 1), samplesSource: false, [1], increments);

        (1 + increments[^1]).Should().BeApproximately(factor, 1e-12);
    }

    // For u′ = t³ over (0, 1), the projection integrates exactly. Radau's rule on 1/3 and 1 has the weights 3/4 and
    // 1/4.
    [Theory]
    [InlineData(false, 0.25)]
    [InlineData(true, (0.75 / 27) + 0.25)]
    public void Coupled_stages_project_or_sample_the_source(bool samplesSource, double integral)
    {
        ProblemRun problem = Run(Manufactured.Scalar(0, 0, t => t * t * t));
        double[] increments = new double[2];

        StageSolver.For(problem).Couple(RadauRule.OfDegree(1)).Solve(new(0, 1, 1, 3), samplesSource, [0], increments);

        increments[1].Should().BeApproximately(integral, 1e-14);
    }

    [Fact]
    public void An_iterative_solver_starts_from_the_guess()
    {
        // sin πx is an eigenvector of the second difference, so the stage divides it by 1 + λ/σ.
        const int Cells = 50;
        const double Shift = 10;
        double eigenvalue = 4 * Cells * Cells * Math.Pow(Math.Sin(Math.PI / (2 * Cells)), 2);
        double share = Shift / (Shift + eigenvalue);
        var entries = new Rod(Cells, Rod.Sine);
        double[] sine = entries.Problem.Initial.ToArray();

        // With its entries hidden, the matrix gets no preconditioner that would solve it at once.
        var rod = new LinearProblem(
            new MatrixFreeOperator(sine.Length, entries.Stiffness.Apply, isSymmetric: true),
            sine
        );
        double[] rough = [.. sine.Select((_, i) => Math.Cos(i * i))];

        long IterationsFrom(double[] guessWeights)
        {
            ProblemRun problem = Run(rod, new ConjugateGradientSolver());
            double[] u = new double[sine.Length];
            StageSolver.For(problem).Solve(0.5, Shift, [sine, rough], [Shift, 0], guessWeights, u);
            Manufactured.Distance(u, [.. sine.Select(value => share * value)]).Should().BeLessThan(1e-4);
            return problem.Work.LinearIterations;
        }

        IterationsFrom([share, 0]).Should().BeLessThan(IterationsFrom([0, 1]));
    }

    [Fact]
    public void A_singular_stage_is_a_recoverable_failure() =>
        StageSolver
            .For(Run(Manufactured.Scalar(-2, 1)))
            .Invoking(stages => stages.Solve(0.5, 2, [1], new double[1]))
            .Should()
            .Throw<StepFailureException>()
            .Where(failure => failure.Cause == FailureCause.SingularMatrix && failure.IsRecoverable);

    [Fact]
    public void Sizes_that_do_not_match_are_refused_by_name()
    {
        StageSolver stages = StageSolver.For(Scalar());
        static void ShouldRefuse(string name, Action call) =>
            call.Should().Throw<ArgumentException>().WithParameterName(name);

        ShouldRefuse("state", () => stages.Solve(0.5, 1, [1, 2], new double[1]));
        ShouldRefuse("solution", () => stages.Solve(0.5, 1, [1], new double[2]));
        ShouldRefuse("weights", () => stages.Solve(
                0.5,
                1,
                [
                    [1],
                ],
                [1, 1],
                [1],
                new double[1]
            ));
        ShouldRefuse("guessWeights", () => stages.Solve(
                0.5,
                1,
                [
                    [1],
                ],
                [1],
                [],
                new double[1]
            ));
        ShouldRefuse("states", () => stages.Solve(
                0.5,
                1,
                [
                    [1, 2],
                ],
                [1],
                [1],
                new double[1]
            ));
        ShouldRefuse("problem", () => StageSolver.For(null));
    }

    private static double M(double t) => 2 + t;

    private static double A(double t) => 3 - (t * t);

    private static double F(double t) => Math.Cos(4 * t);

    private static ProblemRun Scalar()
    {
        var one = new DiagonalOperator([1]);
        return Run(
            new LinearProblem(TimeOperator.Scaled(A, one), [0])
            {
                Mass = TimeOperator.Scaled(M, one),
                Source = RightHandSide.Scaled(F, [1]),
            }
        );
    }

    /// <summary>The problem as a scheme is handed it, at the start of a run from 0 to 1.</summary>
    private static ProblemRun Run(LinearProblem problem, LinearSolver solver = null)
    {
        var scheme = new CapturingScheme();
        var options = new SolverOptions
        {
            Scheme = scheme,
            LinearSolver = solver,
            RelativeTolerance = 1e-6,
        };
        _ = new Stepper(problem, 0, 1, options);
        scheme.Problem.Norm.Weigh(problem.Initial);
        return scheme.Problem;
    }

    private sealed class CapturingScheme : Scheme
    {
        public ProblemRun Problem { get; private set; }

        public override int Order => 1;

        public override SchemeRun Start(ProblemRun problem)
        {
            Problem = problem;
            return new BackwardEuler().Start(problem);
        }
    }
}
