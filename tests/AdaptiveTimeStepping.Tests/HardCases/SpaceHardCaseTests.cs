using static System.Math;
using static AdaptiveTimeStepping.Tests.HardCase;

namespace AdaptiveTimeStepping.Tests;

/// <summary>Faults of rough data, materials and geometry, for every method.</summary>
public class SpaceHardCaseTests
{
    private static readonly Diffusion1D Ramp = new(Grid1D.Uniform(0, 1, 50))
    {
        Left = Boundary.Dirichlet(0),
        Right = Boundary.Dirichlet(1),
    };

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void Data_that_clash_with_the_walls_do_not_ring(string method)
    {
        foreach (double[] outputs in new double[][] { null, [1e-4, 0.01] })
        {
            Solution1D solution = (Cold with { Grid = Grid1D.Uniform(0, 1, 400), Initial = _ => 50 }).Solve(
                0,
                0.01,
                With(method) with
                {
                    OutputTimes = outputs,
                }
            );

            solution.ValueAt(0.01, 0.01).Should().BeApproximately(2.81860, 3e-4 + (2.8 * Accuracy(method)));
            solution
                .Times.SelectMany(solution.ValuesAt)
                .Should()
                .OnlyContain(value => value >= 0 && value < 50 * (1 + 2e-5));
            solution.ValuesAt(0.01)[..200].Should().BeInAscendingOrder();
        }
    }

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void A_kinked_payoff_leaves_no_ripple_in_gamma(string method)
    {
        const double H = 0.0025;
        Solution1D call = new Diffusion1D(Grid1D.Uniform(-1.25, 1.25, 1000))
        {
            Conductivity = 0.02,
            Velocity = -0.03,
            Reaction = 0.05,
            Left = Boundary.Dirichlet(0),
            Right = Boundary.Dirichlet(t => 100 * (Exp(1.25) - Exp(-0.05 * t))),
            Initial = x => Max(100 * (Exp(x) - 1), 0),
        }.Solve(0, 1, With(method) with { OutputTimes = [1] });
        double Gamma(double x) =>
            (
                ((call.ValueAt(x + H, 1) - (2 * call.ValueAt(x, 1)) + call.ValueAt(x - H, 1)) / (H * H))
                - ((call.ValueAt(x + H, 1) - call.ValueAt(x - H, 1)) / (2 * H))
            ) / (1e4 * Exp(2 * x));
        static double Exact(double x) => Exp(-Pow((x + 0.07) / 0.2, 2) / 2) / (Sqrt(2 * PI) * 20 * Exp(x));

        call.ValueAt(0, 1).Should().BeApproximately(10.450584, 3e-4 + (10 * Accuracy(method)));
        Enumerable
            .Range(-80, 161)
            .Max(i => Abs(Gamma(i * H) - Exact(i * H)))
            .Should()
            .BeLessThan(0.018762 * (5e-4 + Accuracy(method)));
    }

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void An_algebraic_field_is_right_between_steps_or_refused(string method)
    {
        var system = new CoupledDiffusion1D(
            Warm,
            new Diffusion1D(Warm.Grid)
            {
                Capacity = 0,
                Conductivity = 0,
                Reaction = 1,
                Initial = _ => 7,
            }
        )
        {
            Couplings = [Coupling.Reaction(1, 0, -1)],
        };
        if (Catalog.Scheme(method) is { IsLStable: false })
        {
            system
                .Invoking(s => s.Solve(0, 0.1, With(method)))
                .Should()
                .Throw<ArgumentException>()
                .WithMessage("*singular mass*Bdf*");
            return;
        }

        double[] times = [0, 1e-9, 0.0123, 0.05];
        foreach (
            Solution1D v in new[] { null, times }.Select(outputs =>
                system.Solve(0, 0.1, With(method) with { OutputTimes = outputs }).Field(1)
            )
        )
        {
            times.Should().AllSatisfy(t => v.ValueAt(0.5, t).ShouldBe(Exp(-Rate * t), method));
        }
    }

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void A_small_change_on_a_large_offset_is_not_lost(string method)
    {
        foreach (
            (double offset, LinearSolver solver) in new (double, LinearSolver)[]
            {
                (297, null),
                (297, new ConjugateGradientSolver()),
                (-1e4, new BiconjugateGradientSolver()),
            }
        )
        {
            Diffusion1D rod = Cold with
            {
                Left = Boundary.Dirichlet(offset),
                Right = Boundary.Dirichlet(offset),
                Initial = _ => offset,
                Source = Coefficient.OfSpace(Rod.Sine),
            };

            rod.Solve(0, 1, With(method) with { LinearSolver = solver })
                .ValueAt(0.5, 1)
                .Should()
                .BeApproximately(offset + ((1 - Exp(-Rate)) / Rate), 2e-6 * Abs(offset));
        }
    }

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void Layers_and_contacts_reach_their_steady_states(string method)
    {
        foreach (double k in new[] { 100, 0.25 })
        {
            (Ramp with { Conductivity = Coefficient.Layered([0, 0.5, 1], [1, k]) })
                .Solve(0, 10, With(method))
                .ValueAt(0.5, 10)
                .Should()
                .BeApproximately(k / (1 + k), 1e-5);
        }

        foreach (double conductance in new[] { 1, 1e3 })
        {
            Solution1D solution = (Ramp with { Contacts = [new Contact(0.5, conductance)] }).Solve(0, 10, With(method));

            solution.ValueAt(0.5, 10, Side.Left).Should().BeApproximately(0.5 * conductance / (1 + conductance), 1e-5);
            solution
                .ValueAt(0.5, 10, Side.Right)
                .Should()
                .BeApproximately(1 - (0.5 * conductance / (1 + conductance)), 1e-5);
        }
    }

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void An_insulated_rod_keeps_its_integral(string method)
    {
        // An explicit scheme pays for the whole span, however little happens in it.
        double end = method == "chebyshev" ? 10 : 1e6;
        foreach ((int cells, double ratio) in new[] { (200, 5), (300, 0.02) })
        {
            Solution1D solution = new Diffusion1D(Grid1D.Graded(0, 1, cells, ratio))
            {
                Initial = x => 1 + (0.5 * double.CosPi(x)),
            }.Solve(0, end, With(method));

            new[] { 0.1, 0.37 * end, end }
                .Should()
                .AllSatisfy(t => solution.Integral(t).Should().BeApproximately(solution.Integral(0), 1e-10));
            solution.ValueAt(0, 0.1).Should().BeApproximately(1.186354, 1e-4 + Accuracy(method));
        }
    }

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void The_centre_of_a_sphere_needs_no_condition(string method) =>
        new Diffusion1D(Grid1D.Uniform(0, 1, 100))
        {
            Geometry = Geometry.Sphere,
            Right = Boundary.Dirichlet(t => Exp(-t) * Sin(1)),
            Initial = r => r == 0 ? 1 : Sin(r) / r,
        }
            .Solve(0, 1, With(method))
            .ValueAt(0, 1)
            .Should()
            .BeApproximately(1 / E, 1e-5 + (Accuracy(method) / E));

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void Strong_flow_stays_positive(string method)
    {
        foreach (
            (double conductivity, double[] outputs) in new (double, double[])[]
            {
                (0.001, null),
                (0.001, [0.01, 1, 10]),
                (0.004, null),
            }
        )
        {
            Solution1D solution = (Ramp with { Velocity = 1, Conductivity = conductivity }).Solve(
                0,
                10,
                With(method) with
                {
                    OutputTimes = outputs,
                }
            );

            solution
                .ValueAt(0.98, 10)
                .Should()
                .BeApproximately(Exp(-0.02 / conductivity), 1e-3 * Exp(-0.02 / conductivity));
            solution.Times.SelectMany(solution.ValuesAt).Min().Should().BeGreaterThan(-1e-15);
        }
    }
}
