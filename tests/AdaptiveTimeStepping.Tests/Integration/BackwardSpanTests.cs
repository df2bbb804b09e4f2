namespace AdaptiveTimeStepping.Tests;

public class BackwardSpanTests
{
    [Fact]
    public void The_refusal_shows_how_to_pose_a_terminal_value_problem() =>
        FluentActions
            .Invoking(() => Manufactured.Scalar(0, 0, t => t).Solve(3, 1))
            .Should()
            .Throw<ArgumentOutOfRangeException>()
            .WithParameterName("end")
            .WithMessage("*terminal-value problem*τ = T − t with T = 3*from 0 to 2*take T − τ*");
}
