using static System.Math;

namespace AdaptiveTimeStepping.Tests;

/// <summary>Whole runs whose linear systems are solved by iteration.</summary>
public class IterativeRunTests
{
    private const int Points = 49;
    private static readonly double Rate = Pow(2 * (Points + 1) * Sin(PI / (2 * (Points + 1))), 2);
    private static readonly double[] Sine = [.. Enumerable.Range(1, Points).Select(i => Sin(PI * i / (Points + 1)))];

    // With no preconditioner a solve is no more exact than it was asked to be.
    private static readonly MatrixFreeOperator Rod = new(
        Points,
        (x, y) =>
        {
            for (int i = 0; i < Points; i++)
            {
                y[i] = 2500 * ((2 * x[i]) - (i > 0 ? x[i - 1] : 0) - (i < Points - 1 ? x[i + 1] : 0));
            }
        },
        isSymmetric: true
    );

    public static TheoryData<string> Schemes => Catalog.Names;

    [Theory]
    [MemberData(nameof(Schemes))]
    public void Every_scheme_agrees_with_its_run_on_a_direct_solver(string scheme)
    {
        (DiagonalOperator mass, StencilOperator stiffness) = IterativeCases.Grid("axisymmetric", 9, 8);
        foreach (double scale in new[] { 1e-150, 1, 1e150 })
        {
            var problem = new LinearProblem(stiffness, [.. Enumerable.Range(0, 72).Select(i => scale * (2 + Sin(i)))])
            {
                Mass = mass,
            };
            double[] Final(LinearSolver solver) =>
                [
                    .. problem
                        .Solve(0, 0.1, Catalog.Fixed(scheme, 0.01) with { LinearSolver = solver })
                        .StateAt(0.1)
                        .Select(u => u / scale),
                ];
            Manufactured
                .Distance(Final(new ConjugateGradientSolver()), Final(new BandedSolver()))
                .Should()
                .BeLessThan(1e-6);
        }
    }

    [Theory]
    [InlineData("bdf")]
    [InlineData("cn")]
    [InlineData("dg2")]
    [InlineData("laguerre")]
    public void A_small_change_on_a_large_offset_is_found(string scheme)
    {
        double[] initial = [.. Sine.Select(_ => 297.0)],
            source = [.. Sine];
        source[0] += 2500 * 297;
        source[^1] += 2500 * 297;
        new LinearProblem(Rod, initial) { Source = RightHandSide.Constant(source) }
            .Solve(0, 1, new SolverOptions { Scheme = Catalog.Scheme(scheme), RelativeTolerance = 1e-8 })
            .ComponentAt(Points / 2, 1)
            .Should()
            .BeApproximately(297 + ((1 - Exp(-Rate)) / Rate), 2e-5);
    }

    [Theory]
    [InlineData("euler", 1)]
    [InlineData("cn", 2)]
    [InlineData("bdf3", 3)]
    [InlineData("dg1", 3)]
    public void Fixed_steps_keep_their_order(string scheme, int order) =>
        Convergence.ShouldHaveOrder(order, 40, steps =>
        {
            // The third mode has died out by the end.
            Solution solution = new LinearProblem(
                Rod,
                [.. Sine.Select((value, i) => value + (0.01 * Sin(3 * PI * (i + 1) / (Points + 1))))]
            ).Solve(0, 0.3, Catalog.Fixed(scheme, 0.3 / steps) with { RelativeTolerance = 1e-11 });
            return Abs(solution.ComponentAt(Points / 2, 0.3) - Exp(-0.3 * Rate));
        });

    [Theory]
    [InlineData("euler")]
    [InlineData("cn")]
    [InlineData("bdf")]
    [InlineData("dg1")]
    public void A_conserved_total_stays_within_the_tolerance(string scheme)
    {
        (DiagonalOperator mass, StencilOperator stiffness) = IterativeCases.Grid("insulated", 10, 10);
        double[] initial = [.. Enumerable.Range(0, 100).Select(i => i % 10 < 3 && i < 40 ? 1.0 : 0)];
        new LinearProblem(new SparseSum().Form([1], [stiffness]), initial) { Mass = mass }
            .Solve(
                0,
                3,
                Catalog.Fixed(scheme, 0.01) with
                {
                    RelativeTolerance = 1e-3,
                    LinearSolver = new ConjugateGradientSolver(),
                }
            )
            .StateAt(3)
            .Sum()
            .Should()
            .BeApproximately(12, 12e-3);
    }

    [Fact]
    public void A_failed_solve_shrinks_the_step_and_is_logged()
    {
        var problem = new LinearProblem(Rod, [.. Sine.Select(_ => 1.0)]);
        var options = new SolverOptions { Scheme = new Bdf(), KeepLog = true };
        Solution solution = problem.Solve(
            0,
            0.3,
            options with
            {
                LinearSolver = new ConjugateGradientSolver { MaxIterations = 6 },
            }
        );

        StepRecord[] log = [.. solution.Log];
        int failed = Array.FindIndex(log, step => step.Outcome == StepOutcome.SolveFailed);
        log[failed + 1].StepSize.Should().BeLessThan(log[failed].StepSize);
        solution.ComponentAt(Points / 2, 0.3).Should().BeApproximately(2 / Tan(PI / 100) / 50 * Exp(-0.3 * Rate), 1e-5);
    }

    [Fact]
    public void A_smaller_tolerance_factor_takes_more_iterations()
    {
        long Iterations(double factor) =>
            new LinearProblem(Rod, [.. Sine.Select(_ => 1.0)])
                .Solve(
                    0,
                    0.01,
                    Catalog.Fixed("euler", 1e-3) with
                    {
                        LinearSolver = new ConjugateGradientSolver { ToleranceFactor = factor },
                    }
                )
                .Statistics.LinearIterations;
        Iterations(1e-4).Should().BeGreaterThan(Iterations(1));
    }

    [Theory]
    [InlineData("plain", false)]
    [InlineData("plain", true)]
    [InlineData("flow", false)]
    [InlineData("flow", true)]
    public void A_singular_mass_gets_consistent_values(string kind, bool isSparse)
    {
        (DiagonalOperator mass, StencilOperator stiffness) = IterativeCases.Grid(kind, 20, 20);
        mass.Entries.AsSpan(130, 200).Clear();
        var problem = new LinearProblem(
            isSparse ? new SparseSum().Form([1], [stiffness]) : stiffness,
            [.. Enumerable.Range(0, 400).Select(i => 2 + Sin(i))]
        )
        {
            Mass = mass,
        };
        Solution Run(LinearSolver solver) =>
            problem.Solve(0, 0.002, Catalog.Fixed("euler", 0.001) with { LinearSolver = solver });
        Solution direct = Run(new BandedSolver());
        foreach (
            Solution solution in new[] { Run(IterativeCases.Suited(stiffness)), Run(new BiconjugateGradientSolver()) }
        )
        {
            Manufactured.Distance(solution.StateAt(0), direct.StateAt(0)).Should().BeLessThan(1e-6);
            Manufactured.Distance(solution.StateAt(0.002), direct.StateAt(0.002)).Should().BeLessThan(1e-5);
        }
    }
}
