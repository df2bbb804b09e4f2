using MathNet.Numerics.LinearAlgebra;

namespace AdaptiveTimeStepping.Tests;

public class StateSpaceModelTests
{
    private static readonly Matrix<double> A = CreateMatrix.DenseOfArray(
        new double[,]
        {
            { -2, 1 },
            { 1, -2 },
        }
    );
    private static readonly Matrix<double> B = CreateMatrix.SparseOfArray(
        new double[,]
        {
            { 1, 0, 0.5 },
            { 0, 1, 0.5 },
        }
    );
    private static readonly Matrix<double> C = CreateMatrix.DenseOfArray(
        new double[,]
        {
            { 1, 1 },
        }
    );

    // Adding the rows gives y′ = −y + u₁ + u₂ + u₃.
    private static readonly StateSpaceModel Model = new(A, B, C);

    [Fact]
    public void Numbers_functions_and_tables_drive_it()
    {
        StateSpaceModel model = Model with
        {
            Inputs = [2, InputSignal.OfTime(t => Math.Exp(-t)), TimeSeries.Held([0, 0.7], [0, 5])],
        };
        Solution solution = model.Solve(0, 2, new SolverOptions { RelativeTolerance = 1e-8 });
        model.ToProblem().AllBreakpoints.Should().Equal(0.7);
        foreach (double t in new[] { 0, 0.3, 0.7, 0.71, 2 })
        {
            double exact = (2 * (1 - Math.Exp(-t))) + (t * Math.Exp(-t)) + (5 * Math.Max(0, 1 - Math.Exp(0.7 - t)));
            solution.OutputsAt(t).Should().ContainSingle().Which.Should().BeApproximately(exact, 1e-6);
        }
    }

    [Fact]
    public void Mass_and_initial_state_count()
    {
        var model = new StateSpaceModel(
            A,
            B,
            C,
            CreateMatrix.DenseOfArray(
                new double[,]
                {
                    { 3, 1 },
                    { 1, 3 },
                }
            )
        )
        {
            Initial = [1, 2],
        };
        model
            .Solve(0, 4, new SolverOptions { OutputTimes = [4] })
            .OutputsAt(4)[0]
            .Should()
            .BeApproximately(3 / Math.E, 1e-5);
        model.Solve(0, 4, new SolverOptions { Outputs = OutputMap.Components(1) }).OutputsAt(0).Should().Equal(2);
    }

    [Fact]
    public void Constant_inputs_make_one_constant_term()
    {
        RightHandSide source = (Model with { Inputs = [1, 2, 4] }).ToProblem().Source;
        source.Dependence.Should().Be(TimeDependence.Constant);
        source.Terms.Should().ContainSingle().Which.Entries.Should().Equal(3, 4);
    }

    [Fact]
    public void Sizes_that_do_not_fit_are_named()
    {
        FluentActions
            .Invoking(() => new StateSpaceModel(B, B, C))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("stateMatrix");
        FluentActions
            .Invoking(() => new StateSpaceModel(A, C, C))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("B must have 2 rows*1 by 2*");
        FluentActions
            .Invoking(() => new StateSpaceModel(A, B, B))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("outputMatrix");
        FluentActions
            .Invoking(() => new StateSpaceModel(A, B, C, C))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("massMatrix");
        FluentActions
            .Invoking(() => Model with { Inputs = [1] })
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("Inputs");
        FluentActions
            .Invoking(() => Model with { Initial = [1, double.NaN] })
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("Initial");
    }
}
