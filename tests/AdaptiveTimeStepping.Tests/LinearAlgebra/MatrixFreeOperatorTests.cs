namespace AdaptiveTimeStepping.Tests;

public class MatrixFreeOperatorTests
{
    [Fact]
    public void The_callback_gets_a_zeroed_result()
    {
        double[] result = [7, 7];
        new MatrixFreeOperator(2, (x, product) => product[0] += x[1]).Apply([1, 2], result);
        result.Should().Equal(2, 0);
    }

    [Fact]
    public void A_diagonal_of_the_wrong_size_is_refused() =>
        FluentActions.Invoking(() => new MatrixFreeOperator(2, (_, _) => { }, diagonal: [1])).Should().Throw<ArgumentException>().WithParameterName("diagonal");
}
