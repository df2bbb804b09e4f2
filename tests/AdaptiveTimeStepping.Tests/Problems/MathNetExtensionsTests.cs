using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace AdaptiveTimeStepping.Tests;

public class MathNetExtensionsTests
{
    [Fact]
    public void An_operator_has_the_simplest_form_and_the_same_product() =>
        Gen.Select(Gen.Int[3, 8], Gen.Int[0, 2], Gen.Bool, Gen.Double[1, 2].Array[64])
            .Check(60, sample =>
            {
                (int size, int width, bool sparse, double[] values) = sample;
                Matrix<double> matrix = CreateMatrix.Dense(size, size, (i, j) =>
                    Math.Abs(i - j) <= width ? values[(8 * i) + j] : 0
                );
                LinearOperator converted = (
                    !sparse ? matrix
                    : width == 0 ? CreateMatrix.DiagonalOfDiagonalVector(matrix.Diagonal())
                    : CreateMatrix.SparseOfMatrix(matrix)
                ).ToOperator();
                converted
                    .Should()
                    .BeOfType(
                        new[] { typeof(DiagonalOperator), typeof(TridiagonalOperator), typeof(SparseOperator) }[width]
                    );
                double[] x = values[^size..];
                double[] product = new double[size];
                converted.Apply(x, product);
                product.Should().Equal((matrix * CreateVector.Dense(x)).ToArray(), (a, b) => Math.Abs(a - b) < 1e-13);
            });

    [Fact]
    public void A_large_sparse_matrix_with_spare_room_in_its_arrays_stays_sparse()
    {
        Matrix<double> matrix = CreateMatrix.Sparse<double>(200_000, 200_000);
        (matrix[0, 199_999], matrix[5, 5], matrix[7, 0]) = (2, 3, 4);
        matrix[5, 5] = 0;
        matrix.ToOperator().Should().BeOfType<SparseOperator>().Which.Values.ToArray().Should().Equal(2, 4);
    }

    [Fact]
    public void Rows_on_very_different_scales_keep_their_diagonals() =>
        CreateMatrix
            .DenseOfArray(
                new[,]
                {
                    { 1e20, -1e20 },
                    { -1, 2 },
                }
            )
            .ToOperator()
            .Should()
            .BeOfType<SparseOperator>();

    [Fact]
    public void A_problem_is_built_from_matrices_and_vectors()
    {
        // 2u′ + 2u = 2 + 2t from u = 3 gives t + 3e⁻ᵗ.
        Matrix<double> two = CreateMatrix.Dense(1, 1, 2.0);
        var problem = new LinearProblem(two, CreateVector.Dense(1, 3.0))
        {
            Mass = two.ToOperator(),
            Source = two.Column(0).ToSource() + two.Column(0).ToSource(t => t),
        };
        problem.Solve(0, 1).ComponentAt(0, 1).Should().BeApproximately(1 + (3 / Math.E), 1e-5);
    }

    [Fact]
    public void Bad_matrices_are_refused()
    {
        FluentActions
            .Invoking(() => CreateMatrix.Dense<double>(2, 3).ToOperator())
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*square*2 by 3*");
        FluentActions
            .Invoking(() => CreateMatrix.Dense(1, 1, double.NaN).ToOperator())
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*matrix[0, 0] is NaN*");
    }
}
