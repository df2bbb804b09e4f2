using MathNet.Numerics.LinearAlgebra;
using static AdaptiveTimeStepping.Tests.SolverCases;

namespace AdaptiveTimeStepping.Tests;

public class SchemesWithSolversTests
{
    public static TheoryData<string> Schemes => Catalog.Names;

    public static TheoryData<string> Solvers => [.. All];

    [Theory]
    [MemberData(nameof(Schemes))]
    public void Every_scheme_gives_the_same_answer_with_every_solver(string scheme)
    {
        Matrix<double> mass = Mass(5, 4),
            stiffness = Grid(5, 4);
        var problem = new LinearProblem(Operator("", stiffness), Wave(20)) { Mass = Operator("", mass) };
        Vector<double> exact = Decayed(mass, stiffness, Vector<double>.Build.Dense(Wave(20)), 0.25);
        Vector<double> Solve(string solver) =>
            Vector<double>.Build.Dense(
                problem
                    .Solve(
                        0,
                        0.25,
                        Catalog.Fixed(scheme, 1.0 / 256) with
                        {
                            LinearSolver = Solver(solver),
                            RelativeTolerance = 1e-8,
                            AbsoluteTolerance = 1e-8,
                        }
                    )
                    .StateAt(0.25)
            );

        Vector<double> banded = Solve("banded");
        (banded - exact).InfinityNorm().Should().BeLessThan(0.01);
        foreach (string solver in All.Except(["tridiagonal", "banded"]))
        {
            (Solve(solver) - banded).InfinityNorm().Should().BeLessThan(Direct.Contains(solver) ? 1e-10 : 1e-7, solver);
        }
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void An_index_one_system_starts_consistent_and_follows_its_reduced_form(string solver)
    {
        int height = solver == "tridiagonal" ? 1 : 3,
            size = 6 * height,
            kept = size / 2;
        foreach (double drift in new[] { 0, Drift(solver) })
        {
            // The last half of the unknowns is algebraic: y = F x, which leaves M₁₁ x′ + (A₁₁ + A₁₂ F) x = 0.
            Matrix<double> mass = Mass(6, height).MapIndexed((i, j, value) => Math.Max(i, j) < kept ? value : 0),
                a = Grid(6, height, drift);
            Matrix<double> follow = -a.SubMatrix(kept, kept, kept, kept).Solve(a.SubMatrix(kept, kept, 0, kept));
            Matrix<double> reduced = a.SubMatrix(0, kept, 0, kept) + (a.SubMatrix(0, kept, kept, kept) * follow);
            var problem = new LinearProblem(Operator(solver, a), Wave(size)) { Mass = Operator(solver, mass) };
            foreach (string scheme in new[] { "bdf", "dg2" })
            {
                Solution solution = problem.Solve(
                    0,
                    1,
                    new SolverOptions
                    {
                        Scheme = Catalog.Scheme(scheme),
                        LinearSolver = Solver(solver),
                        RelativeTolerance = 1e-7,
                        AbsoluteTolerance = 1e-7,
                    }
                );
                foreach (double t in new[] { 0, 0.013, 0.37, 1 })
                {
                    Vector<double> x = Decayed(
                        mass.SubMatrix(0, kept, 0, kept),
                        reduced,
                        Vector<double>.Build.Dense(Wave(kept)),
                        t
                    );
                    solution
                        .StateAt(t)
                        .Should()
                        .Equal(
                            [.. x, .. follow * x],
                            (double actual, double expected) =>
                                Math.Abs(actual - expected)
                                < (
                                    t > 0 ? 1e-5
                                    : Direct.Contains(solver) ? 1e-10
                                    : 1e-7
                                ),
                            scheme
                        );
                }
            }

            problem
                .Invoking(p =>
                    p.Solve(0, 1, new SolverOptions { Scheme = new CrankNicolson(), LinearSolver = Solver(solver) })
                )
                .Should()
                .Throw<ArgumentException>()
                .WithMessage("*singular mass*");
        }
    }

    // exp(−t M⁻¹A) u by its Taylor series.
    private static Vector<double> Decayed(
        Matrix<double> mass,
        Matrix<double> stiffness,
        Vector<double> initial,
        double t
    )
    {
        Matrix<double> rate = -t * mass.Solve(stiffness);
        Vector<double> sum = initial,
            term = initial;
        for (int k = 1; k < 80; k++)
        {
            sum += term = rate * term / k;
        }

        return sum;
    }
}
