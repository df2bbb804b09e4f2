namespace AdaptiveTimeStepping.Tests;

public class MatrixFreeOperatorTests
{
    [Fact]
    public void A_false_claim_of_symmetry_is_refused() =>
        new LinearProblem(
            new MatrixFreeOperator(
                2,
                (x, y) => (y[0], y[1]) = (2 * x[0], (2 * x[1]) - (0.01 * x[0])),
                isSymmetric: true
            ),
            [1, 0]
        )
            .Invoking(p => p.Solve(0, 1))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("Stiffness is declared symmetric*");

    [Fact]
    public void The_callback_gets_a_zeroed_result()
    {
        double[] result = [7, 7];
        new MatrixFreeOperator(2, (x, product) => product[0] += x[1]).Apply([1, 2], result);
        result.Should().Equal(2, 0);
    }

    [Fact]
    public void A_diagonal_saves_products()
    {
        double[] rates = [.. Enumerable.Range(0, 40).Select(i => Math.Pow(1.4, i))];
        int Products(double[] diagonal)
        {
            int products = 0;
            var matrix = new MatrixFreeOperator(
                rates.Length,
                (x, product) =>
                {
                    products++;
                    new DiagonalOperator(rates).Apply(x, product);
                },
                isSymmetric: true,
                diagonal
            );
            new LinearProblem(matrix, [.. rates.Select(_ => 1.0)])
                .Solve(0, 1, new SolverOptions { Scheme = new Bdf() })
                .ComponentAt(0, 1)
                .Should()
                .BeApproximately(1 / Math.E, 1e-4);
            return products;
        }

        Products(rates).Should().BeLessThan(Products([]) / 2);
    }

    [Fact]
    public void A_diagonal_of_the_wrong_size_is_refused() =>
        FluentActions
            .Invoking(() => new MatrixFreeOperator(2, (_, _) => { }, diagonal: [1]))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("diagonal");
}
