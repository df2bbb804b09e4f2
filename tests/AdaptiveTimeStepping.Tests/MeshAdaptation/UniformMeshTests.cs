using static System.Math;

namespace AdaptiveTimeStepping.Tests;

public class UniformMeshTests
{
    private static readonly Diffusion1D Sine = KnownSolutions.Equation(KnownSolutions.Sine);

    [Theory]
    [InlineData("sine", 1e-2)]
    [InlineData("sine", 1e-3)]
    [InlineData("sine", 1e-4)]
    [InlineData("sine", 1e-5)]
    [InlineData("hat", 1e-2)]
    [InlineData("hat", 1e-3)]
    [InlineData("hat", 1e-4)]
    [InlineData("hat", 1e-5)]
    [InlineData("constant", 1e-2)]
    public void The_true_error_is_near_the_tolerance_and_the_mesh_only_coarsens(string data, double tolerance)
    {
        Func<double, double, double> exact = KnownSolutions.Named(data);
        AdaptiveSolution1D solution = KnownSolutions.Equation(exact).SolveErikssonJohnson(0, 1, tolerance);

        KnownSolutions.LargestError(solution, exact).Should().BeInRange(tolerance / 30, tolerance);
        solution
            .Steps.Select(step => step.NodeCount)
            .Should()
            .BeInDescendingOrder()
            .And.OnlyContain(count => int.IsPow2(count - 1));
        solution.Steps[^1].NodeCount.Should().BeLessThan(solution.Steps[0].NodeCount);
        solution
            .Steps.Should()
            .HaveCountLessThan(250)
            .And.OnlyContain(step => step.SpaceError <= tolerance && step.TimeError <= tolerance);
    }

    [Fact]
    public void A_refusal_names_a_tolerance_that_can_be_met()
    {
        Diffusion1D constant = KnownSolutions.Equation(KnownSolutions.Constant);
        var options = new AdaptiveOptions { NodeLimit = 2000 };
        SolverException refusal = constant
            .Invoking(equation => equation.SolveErikssonJohnson(0, 1, 1e-4, options))
            .Should()
            .Throw<SolverException>()
            .WithMessage("*NodeLimit = 2000*")
            .Which;

        refusal.Cause.Should().Be(FailureCause.NodeLimit);
        refusal.PartialSolution.Should().BeOfType<AdaptiveSolution1D>().Which.Steps.Should().BeEmpty();
        double reachable = refusal.ReachableAccuracy.Value;
        KnownSolutions
            .LargestError(constant.SolveErikssonJohnson(0, 1, reachable, options), KnownSolutions.Constant)
            .Should()
            .BeInRange(reachable / 2, reachable);
    }

    [Fact]
    public void A_source_that_comes_on_refines_the_mesh()
    {
        static double Rise(double t) => (1 + Tanh(40 * (t - 0.5))) / 2;
        static double Exact(double x, double t) => Rise(t) * Sin(3 * PI * x);
        Coefficient source =
            Coefficient.OfTime(t => (80 * Rise(t) * (1 - Rise(t))) + (9 * PI * PI * Rise(t)))
            * Coefficient.OfSpace(x => Sin(3 * PI * x));
        AdaptiveSolution1D solution = (KnownSolutions.Equation(Exact) with { Source = source }).SolveErikssonJohnson(
            0,
            1,
            1e-3
        );

        KnownSolutions.LargestError(solution, Exact).Should().BeInRange(1e-3 / 30, 1e-3);
        solution.Steps[^1].NodeCount.Should().BeGreaterThan(16 * solution.Steps[0].NodeCount);
    }

    [Fact]
    public void A_boundary_value_that_jumps_starts_afresh()
    {
        static double Exact(double x, double t) => t <= 0.05 ? 0 : 1 - KnownSolutions.Constant(x, t - 0.05);
        Boundary jump = Boundary.Dirichlet(t => t < 0.05 ? 0 : 1);
        AdaptiveSolution1D solution = new Diffusion1D(Grid1D.Uniform(0, 1, 2))
        {
            Left = jump,
            Right = jump,
        }.SolveErikssonJohnson(0, 0.5, 0.02, new() { Breakpoints = [0.05] });

        KnownSolutions.LargestError(solution, Exact).Should().BeInRange(0.02 / 30, 0.02);
        solution.ValueAt(0, 0.05).Should().Be(0);
    }

    [Fact]
    public void A_sphere_with_a_changing_surface_value_meets_the_tolerance()
    {
        static double Exact(double r, double t) => Exp(-4 * t) * (r == 0 ? 2 : Sin(2 * r) / r);
        var ball = new Diffusion1D(Grid1D.Graded(0, 1, 3, 2))
        {
            Geometry = Geometry.Sphere,
            Right = Boundary.Dirichlet(t => Exact(1, t)),
            Initial = r => Exact(r, 0),
        };
        KnownSolutions
            .LargestError(ball.SolveErikssonJohnson(0, 1, 1e-4), Exact, Geometry.Sphere)
            .Should()
            .BeInRange(1e-4 / 30, 1e-4);
    }

    // Until the far end is felt, these are the solutions in a half space.
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_layer_that_grows_from_an_end_is_resolved(bool isFlux)
    {
        double Exact(double x, double t)
        {
            double z = x / (2 * Sqrt(t)),
                tail = MathNet.Numerics.SpecialFunctions.Erfc(z),
                bell = Exp(-z * z) / Sqrt(PI);
            return t == 0 ? 0
                : isFlux ? 2 * Sqrt(t) * (bell - (z * tail))
                : 20 * t * (((1 + (2 * z * z)) * tail) - (2 * z * bell));
        }

        var rod = new Diffusion1D(Grid1D.Uniform(0, 1, 4))
        {
            Left = isFlux ? Boundary.Flux(1) : Boundary.Dirichlet(t => 20 * t),
        };
        KnownSolutions.LargestError(rod.SolveErikssonJohnson(0, 0.02, 1e-4), Exact).Should().BeInRange(1e-4 / 30, 1e-4);
    }

    // The resistances 1/2, 1/2 and 1 in series carry a flux of 1/2.
    [Fact]
    public void Layers_and_contacts_end_on_the_coarsest_mesh()
    {
        AdaptiveSolution1D solution = new Diffusion1D(Grid1D.Uniform(0, 1, 4))
        {
            Conductivity = Coefficient.Layered([0, 0.5, 1], [1, 0.5]),
            Contacts = [new Contact(0.25, 2)],
            Left = Boundary.Dirichlet(0),
            Right = Boundary.Dirichlet(1),
            Initial = x => x,
        }.SolveErikssonJohnson(0, 100, 1e-3);

        solution.StateAt(100).Should().Equal([0, 0.125, 0.375, 0.5, 0.75, 1], (a, b) => Abs(a - b) < 1e-3);
        solution.Steps[^1].NodeCount.Should().Be(6);
    }

    [Fact]
    public void Output_times_keep_the_same_values_and_nothing_else()
    {
        AdaptiveSolution1D dense = Sine.SolveErikssonJohnson(0, 1, 1e-3),
            sparse = Sine.SolveErikssonJohnson(0, 1, 1e-3, new() { OutputTimes = [0.3, 0, 1] });

        sparse.Times.Should().Equal(0, 0.3, 1);
        sparse.Steps.Should().Equal(dense.Steps);
        sparse.ValuesAt(0.3).Should().Equal(dense.ValuesAt(0.3));
        sparse.Integral(0.3).Should().BeApproximately(2 / PI * KnownSolutions.Sine(0.5, 0.3), 1e-3);
        sparse.Invoking(solution => solution.ValueAt(0.5, 0.2)).Should().Throw<ArgumentOutOfRangeException>();
    }

    [Fact]
    public void Limits_and_bad_input_are_reported()
    {
        Sine.SolveErikssonJohnson(1, 1, 1e-3).ValueAt(0.5, 1).Should().BeApproximately(1, 2e-3);
        Sine.SolveErikssonJohnson(0, 1, 1e-2, new() { MaxStep = 0.02 })
            .Steps.Should()
            .OnlyContain(step => step.StepSize <= 0.02 + 1e-9);
        Sine.Invoking(rod => rod.SolveErikssonJohnson(0, 1, 1e-3, new() { StepLimit = 3, OutputTimes = [1] }))
            .Should()
            .Throw<SolverException>()
            .Where(failure =>
                failure.Cause == FailureCause.StepLimit && failure.PartialSolution.Times.Single() == failure.Time
            );
        Sine.Invoking(rod => rod.SolveErikssonJohnson(0, 1, 1e-3, new() { CancellationToken = new(canceled: true) }))
            .Should()
            .Throw<SolverCanceledException>();
        Sine.Invoking(rod => rod.SolveErikssonJohnson(0, 1, 0))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("tolerance");
        (Sine with { Initial = _ => double.NaN })
            .Invoking(rod => rod.SolveErikssonJohnson(0, 1, 1e-3))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("Initial");
        (Sine with { Conductivity = -1 })
            .Invoking(rod => rod.SolveErikssonJohnson(0, 1, 1e-3))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("Conductivity");
    }
}
