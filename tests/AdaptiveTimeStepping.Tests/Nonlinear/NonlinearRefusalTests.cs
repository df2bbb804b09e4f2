using static AdaptiveTimeStepping.Tests.NonlinearCases;

namespace AdaptiveTimeStepping.Tests;

public class NonlinearRefusalTests
{
    private static readonly Diffusion1D Bounded = Lump(-1, 1) with { LowerBound = 0 };

    private static readonly Dictionary<string, (Func<object> Act, string Named)> Mistakes = new()
    {
        ["Laguerre"] = (() => Decay().Solve(0, 1, Within(1e-3, "laguerre")), "Laguerre*linear"),
        ["forward-backward"] = (
            () => Controlled(new ForwardBackwardController(0.1, 1e-4, 1.5)),
            "ForwardBackward*linear"
        ),
        ["Eriksson-Johnson"] = (() => Controlled(new ErikssonJohnsonController(1e-3)), "ErikssonJohnson*linear"),
        ["adaptive mesh"] = (() => Decay().SolveAdaptive(0, 1, 1e-3), "SolveAdaptive*linear"),
        ["adaptive mesh with a bound"] = (() => Bounded.SolveAdaptive(0, 1, 1e-3), "SolveAdaptive*linear"),
        ["uniform meshes"] = (() => Decay().SolveErikssonJohnson(0, 1, 1e-3), "SolveErikssonJohnson*linear"),
        ["bound with dG"] = (() => Bounded.Solve(0, 1, Within(1e-3, "dg1")), "Galerkin*bound"),
        ["bound with Chebyshev"] = (() => Bounded.Solve(0, 1, Within(1e-3, "chebyshev")), "Chebyshev*bound"),
        ["bound of u"] = (() => Bounded with { UpperBound = U }, "UpperBound"),
        ["crossed bounds"] = (() => (Bounded with { UpperBound = -1 }).Solve(0, 1), "UpperBound"),
        ["NaN bound"] = (() => (Bounded with { LowerBound = double.NaN }).Solve(0, 1), "LowerBound"),
        ["bound with melting"] = (() => (Stefan(4) with { LowerBound = 0 }).Solve(0, 1), "PhaseChange*LowerBound"),
        ["liquidus"] = (() => new PhaseChange(1, 0, 1), "liquidus"),
        ["solidus"] = (() => new PhaseChange(double.NaN, 0, 1), "solidus"),
        ["negative latent heat"] = (() => new PhaseChange(0, 0, -1), "latentHeat"),
        ["latent heat of u"] = (() => new PhaseChange(0, 0, U), "latentHeat"),
        ["melting elements"] = (
            () => (Stefan(4) with { Discretization = Discretization.FiniteElements }).Solve(0, 1),
            "Discretization"
        ),
        ["emissivity"] = (() => Boundary.Radiation(1.1, 300, TemperatureScale.Kelvin), "emissivity"),
        ["ambient"] = (() => Boundary.Radiation(1, -1, TemperatureScale.Kelvin), "ambient"),
        ["scale"] = (() => Boundary.Radiation(1, 300, (TemperatureScale)7), "scale"),
        ["sum with a held value"] = (() => Boundary.Flux(1) + Boundary.Dirichlet(0), "Dirichlet"),
        ["sum with a ring"] = (() => Boundary.Periodic + Boundary.Flux(1), "Periodic"),
        ["unsorted table"] = (() => Coefficient.Table(U, [1, 0], [1, 2]), "points"),
        ["short table"] = (() => Coefficient.Table(U, [0, 1], [1]), "values"),
        ["negative field"] = (() => Coefficient.Field(-1), "index"),
        ["missing field"] = (() => Lump(Coefficient.Field(1), 0).Solve(0, 1), "field"),
        ["coupling of no field"] = (() => Coupling.Exchange(0, 1, U), "Coefficient.Field"),
        ["gradient in a plate"] = (
            () => new Diffusion2D(Unit(4), Unit(4)) { Source = Coefficient.Gradient },
            "Source*gradient"
        ),
        ["tolerance factor"] = (() => new SolverOptions { NewtonToleranceFactor = 0 }, "NewtonToleranceFactor"),
        ["iteration limit"] = (() => new SolverOptions { NewtonIterationLimit = 1 }, "NewtonIterationLimit"),
        ["empty system"] = (() => new NonlinearProblem((_, _, _) => { }, []), "initial"),
        ["size of a sparsity"] = (
            () => new NonlinearProblem((_, _, _) => { }, [1]) { Sparsity = new DiagonalOperator([1, 1]) }.Solve(0, 1),
            "Sparsity"
        ),
        ["size of a Jacobian"] = (
            () =>
                new NonlinearProblem((_, _, _) => { }, [1]) { Jacobian = (_, _) => new DiagonalOperator([1, 1]) }.Solve(
                    0,
                    1
                ),
            "Jacobian"
        ),
    };

    public static TheoryData<string> MistakeNames => [.. Mistakes.Keys];

    [Theory]
    [MemberData(nameof(MistakeNames))]
    public void A_mistake_is_refused_by_name(string mistake) =>
        Mistakes[mistake].Act.Should().Throw<ArgumentException>().WithMessage($"*{Mistakes[mistake].Named}*");

    [Fact]
    public void A_nonlinear_equation_has_no_linear_problem()
    {
        Func<LinearProblem>[] conversions =
        [
            Decay().ToProblem,
            Bounded.ToProblem,
            Stefan(4).ToProblem,
            new CoupledDiffusion1D(Decay(), Decay()).ToProblem,
            new Diffusion2D(Unit(4), Unit(4)) { Conductivity = 1 + U }.ToProblem,
        ];

        conversions
            .Should()
            .AllSatisfy(act => act.Should().Throw<InvalidOperationException>().WithMessage("*nonlinear*"));
    }

    [Fact]
    public void What_an_equation_does_not_have_cannot_be_read()
    {
        Solution1D solution = Decay().Solve(0, 1);

        solution.Invoking(s => s.FrontsAt(1)).Should().Throw<InvalidOperationException>().WithMessage("*Phase*");
        solution
            .Invoking(s => s.LiquidFractionsAt(1))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("*Phase*");
        solution
            .Invoking(s => s.FreeBoundariesAt(1))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("*Bound*");
        U.Invoking(u => u.ValueAt(0, 0)).Should().Throw<InvalidOperationException>().WithMessage("*solution*");
    }

    private static Solution1D Controlled(StepController controller) =>
        Decay().Solve(0, 1, new SolverOptions { Controller = controller });
}
