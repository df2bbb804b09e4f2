using static System.Math;

namespace AdaptiveTimeStepping.Tests;

public class AlgebraicFieldTests
{
    private const int Cells = 50;

    // The eigenvalue of sin πx in the three-point scheme.
    private static readonly double Rate = Pow(2 * Cells * Sin(PI / (2 * Cells)), 2);

    private static readonly Diffusion1D Sine = new(Grid1D.Uniform(0, 1, Cells))
    {
        Left = Boundary.Dirichlet(0),
        Right = Boundary.Dirichlet(0),
        Initial = x => Sin(PI * x),
    };

    public static TheoryData<string> Stable => ["default", "euler", "dg0", "dg1", "dg2", "dg3", "bdf", "laguerre"];

    [Fact]
    public void CopyMatchesTheClosedFormBetweenSteps() =>
        WithCopy(Sine with { Grid = Grid1D.Uniform(0, 1, 1000) })
            .Solve(0, 0.1)
            .Field(0)
            .ValueAt(0.5, 0.05)
            .Should()
            .BeApproximately(0.610498, 3e-6);

    [Theory]
    [MemberData(nameof(Stable))]
    public void CopyFollowsMovingEndsFromTheStartAndBetweenSteps(string scheme)
    {
        Diffusion1D u = Sine with { Left = Boundary.Dirichlet(t => Sin(20 * t)), Right = Boundary.Dirichlet(2) };
        CoupledSolution1D solution = WithCopy(u).Solve(0, 0.2, Options(scheme));
        Solution1D alone = u.Solve(0, 0.2, new SolverOptions { RelativeTolerance = 1e-9 });
        foreach (double t in Enumerable.Range(0, 38).Select(i => 0.2 * i / 37))
        {
            Distance(solution.Field(0).ValuesAt(t), solution.Field(1).ValuesAt(t))
                .Should()
                .BeLessThan(t == 0 ? 1e-12 : 1e-4, "t is {0}", t);
            Distance(solution.Field(0).ValuesAt(t), alone.ValuesAt(t))
                .Should()
                .BeLessThan(Allowed(scheme), "t is {0}", t);
        }
    }

    // 0 = vₓₓ + u and uₜ = uₓₓ − 10⁴ v, where the large coupling tempts a pivot from the wrong row.
    [Theory]
    [MemberData(nameof(Stable))]
    public void EllipticFieldIsConsistent(string scheme)
    {
        var system = new CoupledDiffusion1D(Sine with { Capacity = 0, Initial = _ => 1e6 }, Sine)
        {
            Couplings = [Coupling.Reaction(0, 1, -1), Coupling.Reaction(1, 0, 1e4)],
        };
        Solution1D v = system.Solve(0, 0.001, Options(scheme)).Field(0);
        (Rate * v.ValueAt(0.5, 0)).Should().BeApproximately(1, 1e-10);
        (Rate * v.ValueAt(0.5, 0.00077))
            .Should()
            .BeApproximately(Exp(-(Rate + (1e4 / Rate)) * 0.00077), Allowed(scheme));
    }

    // uₜ = vₓₓ with v = −uₓₓ is uₜ = −uₓₓₓₓ.
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void FourthOrderEquationIsTwoFields(int u)
    {
        Diffusion1D[] fields =
        [
            .. Enumerable
                .Range(0, 2)
                .Select(i => Sine with { Conductivity = 0, Capacity = i == u ? 1 : 0, Reaction = i == u ? 0 : 1 }),
        ];
        CoupledSolution1D solution = new CoupledDiffusion1D(fields)
        {
            Couplings = [Coupling.CrossDiffusion(u, 1 - u, 1), Coupling.CrossDiffusion(1 - u, u, -1)],
        }.Solve(0, 0.01);
        solution.Field(1 - u).ValueAt(0.5, 0).Should().BeApproximately(Rate, 1e-9);
        solution.Field(u).ValueAt(0.5, 0.007).Should().BeApproximately(Exp(-Rate * Rate * 0.007), 1e-5);
    }

    [Theory]
    [MemberData(nameof(Stable))]
    public void CopyJumpsWithABoundaryValue(string scheme)
    {
        Diffusion1D u = Sine with { Left = Boundary.Dirichlet(t => t < 0.05 ? 0 : 1) };
        Solution1D v = WithCopy(u).Solve(0, 0.1, Options(scheme) with { Breakpoints = [0.05] }).Field(0);
        v.ValueAt(0, 0.05 - 1e-9).Should().BeApproximately(0, 1e-9);
        v.ValueAt(0, 0.05 + 1e-9).Should().BeApproximately(1, 1e-9);
    }

    [Theory]
    [InlineData("cn")]
    [InlineData("zolotarev")]
    [InlineData("chebyshev")]
    public void OtherSchemesRefuse(string scheme) =>
        FluentActions
            .Invoking(() => WithCopy(Sine).Solve(0, 1, Options(scheme)))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*singular mass*");

    private static CoupledDiffusion1D WithCopy(Diffusion1D u) =>
        new(
            new Diffusion1D(u.Grid)
            {
                Capacity = 0,
                Conductivity = 0,
                Reaction = 1,
                Initial = _ => 1e6,
            },
            u
        )
        {
            Couplings = [Coupling.Reaction(0, 1, -1)],
        };

    private static SolverOptions Options(string scheme) =>
        new()
        {
            Scheme = scheme == "default" ? null : Catalog.Scheme(scheme),
            RelativeTolerance = scheme is "euler" or "dg0" ? 1e-5 : 1e-6,
        };

    // A first-order scheme's global error is about the root of its local tolerance.
    private static double Allowed(string scheme) => scheme is "euler" or "dg0" ? 5e-3 : 1e-4;

    private static double Distance(double[] left, double[] right) => left.Zip(right, (a, b) => Abs(a - b)).Max();
}
