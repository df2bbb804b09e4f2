using MathNet.Numerics.LinearAlgebra;

namespace AdaptiveTimeStepping.Tests;

public class OutputMapTests
{
    private static readonly LinearProblem Problem = Manufactured.Problem(TimeDependence.Constant);

    [Theory]
    [MemberData(nameof(Catalog.Names), MemberType = typeof(Catalog))]
    public void Outputs_are_those_of_the_whole_state(string scheme)
    {
        Matrix<double> c = CreateMatrix.SparseOfRowArrays([1.0, 0, -2], [0, 3.0, 0]);
        var options = new SolverOptions { Scheme = Catalog.Scheme(scheme), RelativeTolerance = 1e-3 };
        double[] expected = (c * CreateVector.Dense(Problem.Solve(0, 1, options).StateAt(0.37))).ToArray();

        foreach (double[] times in new[] { null, new[] { 0.37 } })
        {
            Manufactured
                .Distance(
                    Problem
                        .Solve(0, 1, options with { Outputs = OutputMap.FromMatrix(c), OutputTimes = times })
                        .OutputsAt(0.37),
                    expected
                )
                .Should()
                .BeLessThan(1e-13);
        }
    }

    [Fact]
    public void Kept_components_can_be_read_and_others_are_named()
    {
        Solution solution = Problem.Solve(0, 1, new SolverOptions { Outputs = OutputMap.Components(2, 0) });

        solution
            .ComponentAt(2, 0.5)
            .Should()
            .BeApproximately(Manufactured.Exact(0.5)[2], 1e-4)
            .And.Be(solution.OutputsAt(0.5)[0]);
        solution
            .Invoking(s => s.StateAt(0.5))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("Unknown 1 was not kept*");
        Problem
            .Invoking(p => p.Solve(0, 1, new SolverOptions { Outputs = OutputMap.Components(3) }))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("Outputs*3*");
    }
}
