using MathNet.Numerics.LinearAlgebra;

namespace AdaptiveTimeStepping.Tests;

public class GalerkinTests
{
    [Fact]
    public void Degree_zero_averages_the_source_as_in_formula_1_5()
    {
        Solution solution = Manufactured.Scalar(3, 2, t => t * t * t).Solve(0, 0.5, Catalog.Fixed("dg0", 0.5));
        solution.ComponentAt(0, 0.5).Should().BeApproximately((2 + (Math.Pow(0.5, 4) / 4)) / (1 + 1.5), 1e-15);
    }

    [Fact]
    public void Degree_one_solves_the_system_of_formula_1_6()
    {
        const double K = 0.5,
            A = 3,
            Initial = 2;
        Matrix<double> system = CreateMatrix.DenseOfRowArrays(
            [1 + (K * A), 1 + (K * A / 2)],
            [K * A / 2, 0.5 + (K * A / 3)]
        );
        Vector<double> phiAndPsi = system.Solve(
            CreateVector.Dense([Initial + (Math.Pow(K, 5) / 5), Math.Pow(K, 5) / 6])
        );

        Solution solution = Manufactured.Scalar(A, Initial, t => Math.Pow(t, 4)).Solve(0, K, Catalog.Fixed("dg1", K));

        solution.ComponentAt(0, K).Should().BeApproximately(phiAndPsi.Sum(), 1e-14);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e-2)]
    [InlineData(1e3)]
    public void The_iteration_for_other_solvers_agrees_with_block_elimination(double step)
    {
        LinearProblem problem = new Rod(200, Rod.Box).Problem;
        Solution direct = problem.Solve(0, step, Catalog.Fixed("dg1", step));
        Solution iterated = problem.Solve(0, step, Catalog.Fixed("dg1", step) with { LinearSolver = new Opaque() });

        Manufactured.Distance(direct.StateAt(step), iterated.StateAt(step)).Should().BeLessThan(1e-11);
        direct.Statistics.LinearSolves.Should().Be(1);
        iterated.Statistics.LinearIterations.Should().BeInRange(1, 20);
    }

    private sealed class Opaque : LinearSolver
    {
        public override ShiftedSolver Create(
            LinearOperator mass,
            LinearOperator stiffness,
            InnerProduct innerProduct
        ) => new TridiagonalSolver().Create(mass, stiffness, innerProduct);
    }
}
