using static AdaptiveTimeStepping.Tests.TridiagonalCases;

namespace AdaptiveTimeStepping.Tests;

public class TridiagonalOperatorTests
{
    [Fact]
    public void The_entries_are_those_given()
    {
        var matrix = new TridiagonalOperator([1, 2], [3, 4, 5], [6, 7]);
        Values(9, k => matrix[k / 3, k % 3]).Should().Equal(3, 6, 0, 1, 4, 7, 0, 2, 5);
        matrix.IsSymmetric.Should().BeFalse();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_product_matches_the_entries_at_every_length(bool periodic)
    {
        for (int n = 0; n <= 40; n++)
        {
            var matrix = Matrix(n, periodic, i => i % 3, i => (i % 5) - 2, i => (i % 7) - 3);
            double[] x = Values(n, i => (i * i) % 11);
            double[] product = new double[n];
            matrix.Apply(x, product);
            product.Should().Equal(Values(n, i => Values(n, j => matrix[i, j] * x[j]).Sum()));
        }
    }
}
