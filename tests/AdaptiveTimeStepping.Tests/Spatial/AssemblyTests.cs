using CsCheck;
using static System.Math;

namespace AdaptiveTimeStepping.Tests;

public class AssemblyTests
{
    private static readonly Diffusion1D Rod = new(Grid1D.Uniform(0, 1, 10));

    [Fact]
    public void Smooth_data_on_a_uniform_slab_give_the_three_point_scheme()
    {
        LinearProblem problem = (
            Rod with
            {
                Left = Boundary.Dirichlet(0),
                Right = Boundary.Dirichlet(0),
                Source = Coefficient.OfSpace(Exp),
                Initial = Sin,
            }
        ).ToProblem();
        Solution1D step = (Rod with { Conductivity = 0, Source = Coefficient.OfSpace(Exp) }).Solve(0, 1);
        step.ValueAt(0.3, 1).Should().BeApproximately(Exp(0.3), 1e-12);
        problem
            .InnerProduct.Norm(problem.Initial)
            .Should()
            .BeApproximately(Sqrt(Enumerable.Range(1, 9).Sum(i => 0.1 * Pow(Sin(0.1 * i), 2))), 1e-14);

        // sin πx is an eigenvector, with the eigenvalue (4 / h²) sin²(πh / 2).
        Solution1D mode = (
            Rod with
            {
                Left = Boundary.Dirichlet(0),
                Right = Boundary.Dirichlet(0),
                Initial = x => Sin(PI * x),
            }
        ).Solve(0, 0.1, new() { Scheme = new BackwardEuler(), Controller = new FixedStepController(0.1) });
        mode.ValueAt(0.5, 0.1).Should().BeApproximately(1 / (1 + (40 * Pow(Sin(PI / 20), 2))), 1e-13);
    }

    [Fact]
    public void The_tightest_structure_is_declared()
    {
        Coefficient separable = 1 + (Coefficient.OfSpace(Sin) * Coefficient.OfTime(Sin));
        Coefficient general = Coefficient.OfSpaceTime((x, t) => 1 + (x * t));
        (Rod with { Velocity = 1, Left = Boundary.Robin(1, Sin) })
            .ToProblem()
            .Stiffness.Dependence.Should()
            .Be(TimeDependence.Constant);
        (Rod with { Conductivity = separable }).ToProblem().Stiffness.Dependence.Should().Be(TimeDependence.Separable);
        (Rod with { Velocity = 1, Reaction = separable })
            .ToProblem()
            .Stiffness.Dependence.Should()
            .Be(TimeDependence.Separable);
        (Rod with { Velocity = 1, Conductivity = separable })
            .ToProblem()
            .Stiffness.Dependence.Should()
            .Be(TimeDependence.General);
        (Rod with { Conductivity = general, Left = Boundary.Dirichlet(Sin) })
            .ToProblem()
            .Source.Dependence.Should()
            .Be(TimeDependence.Separable);
        (Rod with { Left = Boundary.Dirichlet(Sin) }).Solve(0, 1).Statistics.MatrixAssemblies.Should().Be(2);
    }

    [Fact]
    public void Coefficients_add_and_multiply_like_their_values()
    {
        Coefficient[] parts =
        [
            0,
            2,
            Coefficient.OfSpace(Cos),
            Coefficient.OfTime(Exp),
            Coefficient.OfTime(Sin),
            Coefficient.OfSpaceTime((x, t) => x - t),
        ];
        Gen.OneOfConst(parts)
            .Array[4]
            .Check(200, p =>
            {
                double[] v = [.. p.Select(part => part.ValueAt(0.3, 0.7))];
                ((p[0] + p[1]) * (p[2] - p[3]))
                    .ValueAt(0.3, 0.7)
                    .Should()
                    .BeApproximately((v[0] + v[1]) * (v[2] - v[3]), 1e-13);
            });
    }

    [Fact]
    public void The_content_grows_by_what_enters() =>
        Gen.Select(Gen.Enum<Geometry>(), Gen.Double[-30, 30], Gen.Double[0.01, 100], Gen.Int[1, 9])
            .Check(30, input =>
            {
                (Geometry geometry, double velocity, double contrast, int cells) = input;
                double m = (int)geometry;
                double heated = (Pow(1.3, m + 1) - 1) / (m + 1);
                Solution1D solution = new Diffusion1D(Grid1D.Layered([1, 1.3, 2], [cells, 7]))
                {
                    Geometry = geometry,
                    Capacity = Coefficient.Layered([1, 1.3, 2], [contrast, 1]),
                    Conductivity = Coefficient.OfSpaceTime((x, t) => contrast + (x * t)),
                    Velocity = velocity * Coefficient.OfTime(Cos),
                    Source = Coefficient.OfSpace(x => x <= 1.3 ? 5 : 0),
                    Contacts = cells % 2 == 0 ? [new Contact(1.3, 2)] : [],
                    Right = Boundary.Flux(3),
                    Initial = _ => 1,
                }.Solve(0, 1, new() { Scheme = new BackwardEuler(), Controller = new FixedStepController(0.1) });
                double held = (contrast * heated) + ((Pow(2, m + 1) - Pow(1.3, m + 1)) / (m + 1));
                solution.Content(1).Should().BeApproximately(held + (5 * heated) + (3 * Pow(2, m)), 1e-10);
                solution.ValuesAt(1).Min().Should().BeGreaterThanOrEqualTo(0);
            });

    [Fact]
    public void General_coefficients_allocate_nothing_in_a_step()
    {
        Coefficient general = Coefficient.OfSpaceTime((x, t) => 1 + (x * t));
        Diffusion1D rod = Rod with
        {
            Capacity = 1 + Coefficient.OfTime(Sin),
            Conductivity = general,
            Velocity = general,
            Reaction = general,
            Source = general,
            Left = Boundary.Dirichlet(Sin),
            Right = Boundary.Robin(Exp, Cos),
        };
        using Stepper1D stepper = rod.CreateStepper(0, 1, new() { OutputTimes = [1], MaxStep = 0.01 });
        stepper.AdvanceTo(0.3);
        long before = GC.GetAllocatedBytesForCurrentThread();
        stepper.AdvanceTo(0.9);
        (GC.GetAllocatedBytesForCurrentThread() - before).Should().Be(0);
    }
}
