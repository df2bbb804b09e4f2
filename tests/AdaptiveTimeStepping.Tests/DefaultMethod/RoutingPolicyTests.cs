using MathNet.Numerics.LinearAlgebra;

namespace AdaptiveTimeStepping.Tests;

public class RoutingPolicyTests
{
    private static readonly Coefficient Swing = Coefficient.OfTime(t => 2 + Math.Sin(t));
    private static readonly Coefficient Slope = Coefficient.OfSpace(x => x);
    private static readonly Coefficient HalfEmpty = Coefficient.Layered([0, 0.5, 1], [1, 0]);
    private static readonly Diffusion1D Small = new(Grid1D.Uniform(0, 1, 1998));
    private static readonly Diffusion1D Large = new(Grid1D.Uniform(0, 1, 1999));

    [Fact]
    public void Constant_matrices_go_to_the_exponential_scheme_at_any_size()
    {
        RouteOf(Small).Should().Be(Route.Exponential);
        RouteOf(Large with { Source = Swing, Velocity = 1 }).Should().Be(Route.Exponential);
    }

    [Fact]
    public void Data_that_hide_their_structure_go_to_Bdf()
    {
        Coefficient general = Coefficient.OfSpaceTime((x, t) => 1 + (x * t));

        RouteOf(Large with { Source = general }).Should().Be(Route.Bdf);
        RouteOf(Large with { Conductivity = general }).Should().Be(Route.Bdf);
        RouteOf(Large with { Capacity = general }).Should().Be(Route.Bdf);
    }

    [Theory]
    [InlineData(8, true)]
    [InlineData(9, false)]
    public void The_exponential_scheme_takes_eight_weights(int count, bool isTaken)
    {
        var problem = new LinearProblem(new DiagonalOperator([1]), [0])
        {
            Source = Enumerable
                .Range(1, count)
                .Select(k => RightHandSide.Scaled(t => Math.Sin(k * t), [1]))
                .Aggregate((sum, term) => sum + term),
        };

        RoutingPolicy.MethodFor(Runs.Of(problem)).Should().Be(isTaken ? Route.Exponential : Route.Bdf);
    }

    [Fact]
    public void A_singular_mass_is_projected_only_if_it_is_constant()
    {
        Diffusion1D algebraic = Large with { Capacity = HalfEmpty };

        RouteOf(algebraic).Should().Be(Route.Exponential);
        RouteOf(algebraic with { Reaction = Swing }).Should().Be(Route.Bdf);
    }

    [Fact]
    public void Changing_matrices_get_a_reduced_basis_from_2000_unknowns()
    {
        RouteOf(Small with { Reaction = Slope * Swing }).Should().Be(Route.Bdf);
        RouteOf(Large with { Reaction = Slope * Swing }).Should().Be(Route.ReducedBasis);
        RouteOf(Large with { Conductivity = Swing }).Should().Be(Route.ReducedBasis);
    }

    [Fact]
    public void A_conductivity_that_changes_shape_gets_a_reduced_basis_only_where_solves_are_dear()
    {
        Coefficient conductivity = 1 + (Slope * Swing);
        Grid1D side = Grid1D.Uniform(0, 1, 50);
        LinearProblem plate = new Diffusion2D(side, side) { Conductivity = conductivity }.ToProblem();

        RouteOf(Large with { Conductivity = conductivity }).Should().Be(Route.Bdf);
        RoutingPolicy.MethodFor(Runs.Of(plate)).Should().Be(Route.ReducedBasis);
    }

    [Fact]
    public void Stepping_is_cheap_with_a_tridiagonal_solver_and_a_moderate_tolerance()
    {
        LinearProblem rod = Small.ToProblem();

        RoutingPolicy.IsSteppingCheap(Runs.Of(rod)).Should().BeTrue();
        RoutingPolicy.IsSteppingCheap(Runs.Of(rod, new() { RelativeTolerance = 1e-9 })).Should().BeFalse();
        RoutingPolicy.IsSteppingCheap(Runs.Of(rod, new() { LinearSolver = new BandedSolver() })).Should().BeFalse();
    }

    [Fact]
    public void Matrices_with_a_narrow_band_are_factored()
    {
        Matrix<double> wider = CreateMatrix.Dense(50, 50, (i, j) => Math.Abs(i - j) <= 2 ? 1.0 / (1 + i + j) : 0);

        SolverFor(new Rod(50, Rod.Box).Stiffness).Should().BeOfType<TridiagonalSolver>();
        SolverFor(wider.ToOperator()).Should().BeOfType<BandedSolver>();
    }

    [Theory]
    [InlineData(12, 12, 1, typeof(BandedSolver))]
    [InlineData(100, 100, 1, typeof(SwitchingSolver))]
    [InlineData(120, 120, 120, typeof(ConjugateGradientSolver))]
    public void A_grid_is_factored_if_it_is_small_and_never_if_its_factors_would_not_fit(
        int x,
        int y,
        int z,
        Type expected
    ) => SolverFor(new StencilOperator([x, y, z], new bool[3], symmetric: true)).Should().BeOfType(expected);

    [Fact]
    public void Coupled_fields_are_factored_at_any_size()
    {
        var field = new Diffusion1D(Grid1D.Uniform(0, 1, 20_000));
        var fields = new CoupledDiffusion1D(field, field, field) { Couplings = [Coupling.Conversion(0, 2, 5)] };

        Runs.Of(fields.ToProblem()).LinearSolver.Should().BeOfType<BandedSolver>();
    }

    [Theory]
    [InlineData(true, typeof(ConjugateGradientSolver))]
    [InlineData(false, typeof(BiconjugateGradientSolver))]
    public void A_matrix_without_entries_is_iterated_on(bool isSymmetric, Type expected) =>
        SolverFor(new MatrixFreeOperator(3, (x, y) => x.CopyTo(y), isSymmetric)).Should().BeOfType(expected);

    [Fact]
    public void The_statistics_name_the_route_and_the_controller()
    {
        SolverStatistics statistics = Manufactured.Scalar(1, 1).Solve(0, 1).Statistics;

        (statistics.Scheme, statistics.Controller).Should().Be(("Exponential", "GlobalErrorController"));
    }

    private static Route RouteOf(Diffusion1D equation) => RoutingPolicy.MethodFor(Runs.Of(equation.ToProblem()));

    private static LinearSolver SolverFor(LinearOperator stiffness) =>
        RoutingPolicy.Instance.For(DiagonalOperator.Identity(stiffness.Size), stiffness);
}
