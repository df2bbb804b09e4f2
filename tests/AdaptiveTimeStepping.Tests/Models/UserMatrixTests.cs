using MathNet.Numerics.LinearAlgebra;

namespace AdaptiveTimeStepping.Tests;

public class UserMatrixTests
{
    private const int Size = 12;

    private static readonly Dictionary<string, SolverOptions> Methods = new()
    {
        ["default"] = new(),
        ["BDF"] = new() { Scheme = new Bdf() },
        ["backward Euler"] = new() { Scheme = new BackwardEuler(), Controller = new FixedStepController(1e-3) },
        ["Crank–Nicolson"] = new() { Scheme = new CrankNicolson() },
        ["dG(1)"] = new() { Scheme = new DiscontinuousGalerkin(1) },
        ["dG(2)"] = new() { Scheme = new DiscontinuousGalerkin(2) },
        ["Laguerre"] = new() { Scheme = new Laguerre() },
        ["generalised α"] = new() { Scheme = new GeneralizedAlpha() },
        ["Chebyshev"] = new() { Scheme = new RungeKuttaChebyshev() },
        ["Zolotarev"] = new() { Scheme = new ZolotarevCrankNicolson(1e-4), Controller = new ZolotarevController(0.01) },
        ["forward–backward"] = new() { Controller = new ForwardBackwardController(1e-3, 1e-4, 1.5) },
        ["Eriksson–Johnson"] = new() { Controller = new ErikssonJohnsonController(1e-3) },
    };

    public static TheoryData<string> Names => [.. Methods.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_method_takes_sparse_and_matrix_free_operators(string method)
    {
        // On a ring, cos(θi) is an eigenvector of both matrices.
        const double angle = 2 * Math.PI / Size;
        LinearOperator mass = Ring(4, 1);
        LinearOperator stiffness = Ring(12, -6);
        double exact = Math.Exp(-(12 - (12 * Math.Cos(angle))) / (4 + (2 * Math.Cos(angle))));
        double[] initial = [.. Enumerable.Range(0, Size).Select(i => Math.Cos(angle * i))];
        Func<LinearOperator, LinearOperator>[] forms =
        [
            matrix => matrix,
            matrix => new MatrixFreeOperator(Size, matrix.Apply, isSymmetric: true),
        ];

        forms
            .Should()
            .AllSatisfy(form =>
                new LinearProblem(form(stiffness), initial) { Mass = form(mass) }
                    .Solve(0, 1, Methods[method])
                    .ComponentAt(0, 1)
                    .Should()
                    .BeApproximately(exact, 1e-3)
            );
    }

    private static LinearOperator Ring(double diagonal, double neighbour)
    {
        return CreateMatrix.Sparse(Size, Size, Entry).ToOperator();

        double Entry(int i, int j) =>
            Math.Abs(i - j) switch
            {
                0 => diagonal,
                1 or Size - 1 => neighbour,
                _ => 0,
            };
    }
}
