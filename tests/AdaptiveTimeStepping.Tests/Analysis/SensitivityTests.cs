using CsCheck;
using static AdaptiveTimeStepping.Tests.Body;

namespace AdaptiveTimeStepping.Tests;

public class SensitivityTests
{
    private static readonly Coefficient U = Coefficient.Solution;
    private static readonly Parameter P = new("p", 0.7);
    private static readonly SolverOptions ByP = new() { Sensitivities = [P] };

    private static Diffusion1D Wall =>
        new(Balance.Stretched(12))
        {
            Left = Boundary.Dirichlet(1),
            Right = Boundary.Robin(2, 0),
            Initial = x => 1 - (x * x),
        };

    private static Dictionary<string, Diffusion1D> Walls =>
        new()
        {
            ["capacity"] = Wall with { Capacity = 1 + (P * Sine) },
            ["general"] = Wall with
            {
                Conductivity = Coefficient.Of(P, Coefficient.OfSpaceTime((x, t) => x * t), (p, xt) => 1 + (p * p * xt)),
            },
            ["weight"] = Wall with { Source = Coefficient.Exp(-P * Coefficient.OfTime(t => t)), Reaction = 1 / P },
            ["flow"] = Wall with
            {
                Velocity = 5 * P,
                Geometry = Geometry.Slab,
                Discretization = Discretization.FiniteElements,
            },
            ["held"] = Wall with
            {
                Left = Boundary.Dirichlet(P * Coefficient.OfTime(TimeSeries.Held([0, 0.2], [1, 3]))),
            },
            ["transfer"] = Wall with { Right = Boundary.Robin(P, TimeSeries.Linear([0, 0.1, 0.3], [0, 2, 1])) },
            ["mixed"] = Wall with { Right = Boundary.Mixed(1, P, 2) },
            ["radiation"] = Wall with
            {
                Right = Boundary.Radiation(P, 100, TemperatureScale.Kelvin) + Boundary.Flux(P),
            },
            ["layers"] = Wall with
            {
                Conductivity = Coefficient.Layered([0, 0.5, 1], [P, 2]),
                Contacts = [new Contact(0.5, 1 / P) { Partition = 2 }],
            },
            ["point"] = Wall with { PointSources = [new PointSource(0.4, P)] },
            ["nonlinear"] = Wall with { Conductivity = 1 + (P * U * U), Source = 10 * P * U * (1 - U) },
            ["from linear"] = Wall with { Conductivity = 1 + ((P - 0.7) * U) },
            ["enthalpy"] = Wall with { Capacity = 1 + (P * U) },
            ["changing capacity"] = Wall with
            {
                Capacity = Coefficient.OfSolution((x, t, u) => 1 + (x * t * u)) + (P * U),
            },
            ["conserved"] = Wall with { Capacity = 1 + (P * Coefficient.OfTime(t => t)), ConservedStorage = true },
            ["algebraic"] = Wall with
            {
                Capacity = Coefficient.Layered([0, 0.5, 1], [0, 1]),
                Conductivity = P,
                Source = 3,
            },
            ["mushy"] = Wall with { PhaseChange = new PhaseChange(0.3, 0.6, P) },
            ["melting capacity"] = Wall with
            {
                PhaseChange = new PhaseChange(0.1, 0.3, 1),
                Capacity = P,
                Initial = _ => 0,
            },
            ["table"] = Wall with { Conductivity = Coefficient.Table(U, [0, 2], [P, 2]) },
            ["melting"] = Wall with
            {
                PhaseChange = new PhaseChange(0, 0, P),
                Initial = _ => 0,
                Right = Boundary.Insulated,
            },
            ["switch"] = Wall with
            {
                Source = Coefficient.Of(P, Coefficient.OfTime(t => t), (p, t) => t < p / 2 ? 0 : 5),
            },
        };

    public static TheoryData<string> Terms => [.. Walls.Keys];

    [Theory]
    [MemberData(nameof(Kinds), MemberType = typeof(Body))]
    public void A_decaying_mode_has_its_derivatives_on_every_domain(string kind)
    {
        (Parameter k, Parameter height) = (new("k", 0.5), new("height", 3));
        Body body = Of(kind, 8, k, Zero, Zero, 0, height * Sine);

        Solution solution = body.Equation.Solve(0, 0.2, new SolverOptions { Sensitivities = [k, height] });

        double decay = Math.Exp(-0.1 * Rate(8));
        solution
            .Sensitivity(k)
            .Of(all => body.ValueAt(all, 0.5, 0.2))
            .Should()
            .BeApproximately(-0.6 * Rate(8) * decay, 3e-6);
        body.Field(solution)
            .Sensitivity(height)
            .Of(field => field.ValuesAt(0.2).Max())
            .Should()
            .BeApproximately(decay, 1e-6);
    }

    [Theory]
    [InlineData(1e-3, false)]
    [InlineData(1e-6, false)]
    [InlineData(1e-8, false)]
    [InlineData(1e-4, true)]
    [InlineData(1e-7, true)]
    public void The_tolerance_holds_for_the_derivative_at_all_times(double tolerance, bool isNonlinear)
    {
        Diffusion1D rod = Rod(16) with
        {
            Conductivity = isNonlinear ? P * Coefficient.OfSolution(_ => 1) : P,
            Initial = Sine.AsInitial,
        };

        Solution1D solution = rod.Solve(0, 0.5, ByP with { RelativeTolerance = tolerance });

        double largest = 1 / (Math.E * P.Value);
        foreach (double t in new[] { 0.01, 0.1, 0.23, 0.5 })
        {
            double exact = -Rate(16) * t * Math.Exp(-P.Value * Rate(16) * t);
            solution
                .Sensitivity(P)
                .ValueAt(0.5, t)
                .Should()
                .BeApproximately(exact, tolerance * (Math.Abs(exact) + (0.01 * largest)));
        }

        solution.MeetsTolerance.Should().BeTrue();
    }

    [Fact]
    public void A_derivative_that_is_rougher_than_the_solution_gets_its_own_steps()
    {
        var amplitude = new Parameter("amplitude", 0);
        var still = new Diffusion1D(Balance.Unit(4))
        {
            Initial = _ => 1,
            Source = amplitude * Coefficient.OfTime(t => Math.Cos(60 * t)),
        };

        still
            .Solve(0, 1, new SolverOptions { Sensitivities = [amplitude] })
            .Sensitivity(amplitude)
            .ValueAt(0.5, 1)
            .Should()
            .BeApproximately(Math.Sin(60) / 60, 2e-8);
    }

    [Theory]
    [MemberData(nameof(Terms))]
    public void Every_kind_of_term_agrees_with_differences_of_runs(string term)
    {
        Diffusion1D wall = Walls[term];
        ShouldMatchRuns(wall, new SolverOptions(), solution => solution.ValueAt(0.7, 0.5));
        ShouldMatchRuns(wall, new SolverOptions(), solution => solution.BoundaryFlux(Side.Left, 0.45));
    }

    [Fact]
    public void It_passes_doses_jumps_outputs_and_probes()
    {
        Diffusion1D wall = Wall with { Conductivity = P };
        var options = new SolverOptions
        {
            Doses = [wall.Dose(0.1, x => x), wall.Jump(0.3, (x, old) => old(1 - x) * old(x))],
            OutputTimes = [0.3, 0.5],
            Outputs = wall.Probes(0.7),
        };

        ShouldMatchRuns(wall, options, solution => solution.ValueAt(0.7, 0.5));
        ShouldMatchRuns(wall, options, solution => solution.ValueAt(0.7, 0.3));
    }

    [Theory]
    [InlineData(1, "Radau")]
    [InlineData(0.0003, "Radau, then Bdf")]
    public void A_long_table_is_collocated_while_that_pays(double maxStep, string scheme)
    {
        double[] times = [.. Enumerable.Range(0, 101).Select(row => row / 200.0)];
        Diffusion1D wall = Wall with
        {
            Capacity = 1 + (P * Sine),
            Conductivity = P * Coefficient.OfTime(t => 1 + t),

            Right = Boundary.Robin(P, TimeSeries.Linear(times, Array.ConvertAll(times, t => Math.Sin(900 * t * t)))),
        };
        var options = new SolverOptions { Doses = [wall.Dose(0.2, x => x)], MaxStep = maxStep };

        ShouldMatchRuns(wall, options, solution => solution.ValueAt(0.9, 0.4321));
        Solution1D solution = wall.Solve(0, 0.5, options with { Sensitivities = [P] });
        solution.Statistics.Scheme.Should().Be(scheme);
        solution.MeetsTolerance.Should().BeTrue();
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-7)]
    public void The_tolerance_holds_through_many_breakpoints_and_an_event(double tolerance)
    {
        Diffusion1D rod = Rod(16) with
        {
            Conductivity = P,
            Initial = Coefficient.OfSpace(x => Math.Sin(15 * Math.PI * x) + Math.Sin(Math.PI * x)).AsInitial,
        };
        var options = ByP with
        {
            RelativeTolerance = tolerance,
            Breakpoints = [.. Enumerable.Range(0, 50).Select(row => row / 50.0)],
            Events = [new SolverEvent((t, _) => t - 0.3123) { Stops = true }],
        };

        Solution1D solution = rod.Solve(0, 1, options);

        double fast = Math.Pow(32 * Math.Sin(15 * Math.PI / 32), 2);
        foreach (double t in new[] { 0.001, 0.013, 0.3123 })
        {
            double exact =
                (fast * t * Math.Exp(-P.Value * fast * t)) - (Rate(16) * t * Math.Exp(-P.Value * Rate(16) * t));
            solution
                .Sensitivity(P)
                .ValueAt(0.5, t)
                .Should()
                .BeApproximately(exact, tolerance * (Math.Abs(exact) + 0.01));
        }

        solution.Statistics.Scheme.Should().Be("Radau");
    }

    [Fact]
    public void It_stops_at_an_event_and_goes_on_from_there()
    {
        Diffusion1D rod = Rod(8) with { Conductivity = P, Initial = Sine.AsInitial };

        Solution1D first = rod.Solve(
            0,
            1,
            ByP with
            {
                Events = [rod.Crossing(0.5, 0.5) with { Stops = true }],
                OutputTimes = [1],
            }
        );

        first.Sensitivity(P).ValueAt(0.5, first.End).Should().BeApproximately(-0.5 * Math.Log(2) / P.Value, 2e-6);
        first
            .Continue(0.3)
            .Sensitivity(P)
            .ValueAt(0.5, 0.3)
            .Should()
            .BeApproximately(-0.3 * Rate(8) * Math.Exp(-0.21 * Rate(8)), 2e-6);
    }

    [Fact]
    public void Data_that_bend_far_more_sharply_than_the_parameter_is_large_get_smaller_moves()
    {
        (Parameter when, Parameter level) = (new("when", 1000), new("level", 1000));
        var lump = new Diffusion1D(Balance.Unit(2));
        Coefficient late = Coefficient.OfTime(t => t) - when;
        Coefficient thermostat = -Coefficient.Of((U - level) / 0.1, Math.Tanh);

        Solution1D pulse = (lump with { Source = Coefficient.Exp(-25 * Coefficient.Pow(late, 2)) }).Solve(
            998,
            1000,
            new SolverOptions { Sensitivities = [when] }
        );
        Steady<Solution1D> held = (
            lump with
            {
                Source = thermostat + 999.9 - U + (0.1 + Math.Tanh(-0.5) - 0.05),
                Initial = _ => 1000,
            }
        ).SolveSteady(new SolverOptions { Sensitivities = [level] });

        pulse.Sensitivity(when).ValueAt(0, 1000).Should().BeApproximately(-1, 2e-6);
        double gain = 10 / Math.Pow(Math.Cosh(0.5), 2);
        held.Sensitivity(level).ValueAt(0).Should().BeApproximately(gain / (1 + gain), 2e-6);
    }

    [Fact]
    public void Another_value_brings_its_own_scale()
    {
        Solution1D solution = (
            Rod(8) with
            {
                Conductivity = P * Coefficient.OfSolution(_ => 1),
                Initial = Sine.AsInitial,
            }
        )
            .With(P, 1e-10)
            .Solve(0, 1e9, ByP);

        solution
            .Sensitivity(P)
            .ValueAt(0.5, 1e9)
            .Should()
            .BeApproximately(-1e9 * Rate(8) * Math.Exp(-0.1 * Rate(8)), 1e4);
    }

    [Fact]
    public void It_costs_no_factorisation_of_its_own()
    {
        Diffusion1D wall = Wall with { Conductivity = P * Coefficient.OfTime(t => 1 + t) };

        BeyondOnePerAttempt(wall.Solve(0, 1, ByP).Statistics)
            .Should()
            .Be(BeyondOnePerAttempt(wall.Solve(0, 1).Statistics));

        static long BeyondOnePerAttempt(SolverStatistics work) =>
            work.Factorizations - work.AcceptedSteps - work.RejectedSteps;
    }

    [Fact]
    public void An_iterative_solver_and_regions_give_the_same()
    {
        var part = new MeshDiffusion(UnitMeshes.Of("triangle", 6))
        {
            Degree = 2,
            Conductivity = Coefficient.ByRegion(("west", P), ("east", 2)),
            Contacts = [new RegionContact("west", "east", P)],
            Boundaries = [("x0", Boundary.Dirichlet(1))],
        };

        ShouldMatchRuns(part, new SolverOptions { LinearSolver = new ConjugateGradientSolver() }, solution =>
            solution.Mean(0.5, "east")
        );
    }

    [Fact]
    public void A_parameter_at_the_edge_of_its_range_moves_to_one_side()
    {
        var transfer = new Parameter("h", 0);
        var lump = new Diffusion1D(Balance.Unit(4)) { Right = Boundary.Robin(transfer, 5) };

        lump.Solve(0, 2, new SolverOptions { Sensitivities = [transfer] })
            .Sensitivity(transfer)
            .Of(solution => solution.Content(2))
            .Should()
            .BeApproximately(10, 2e-5);
    }

    [Fact]
    public void The_algebra_is_remade_with_any_value() =>
        Gen.Select(Gen.Double[0.1, 3], Gen.Double[0, 1])
            .Sample(
                (value, x) =>
                {
                    Coefficient data =
                        (Coefficient.Pow(P, Sine) / (1 + P)) - Coefficient.Max(P * P, Coefficient.Log(P + 1));
                    double expected =
                        (Math.Pow(value, Math.Sin(Math.PI * x)) / (1 + value))
                        - Math.Max(value * value, Math.Log(value + 1));
                    (Wall with { Source = data })
                        .With(P, value)
                        .Source.ValueAt(x, 0)
                        .Should()
                        .BeApproximately(expected, 1e-12);
                },
                seed: "0002tXP34JM1",
                iter: 50,
                threads: 1
            );

    [Fact]
    public void Every_coefficient_and_boundary_of_every_equation_is_searched_for_parameters()
    {
        Grid1D grid = Balance.Unit(2);
        Func<ISolvable>[] makers =
        [
            () => new Diffusion1D(grid),
            () => new Diffusion2D(grid, grid),
            () => new Diffusion3D(grid, grid, grid),
            () => new MeshDiffusion(UnitMeshes.Of("tetrahedron", 2)),
        ];
        foreach (
            (Func<ISolvable> make, var property) in makers.SelectMany(
                make => make().GetType().GetProperties(),
                (make, property) => (make, property)
            )
        )
        {
            if (property.PropertyType == typeof(Coefficient) || property.PropertyType == typeof(Boundary))
            {
                ISolvable equation = make();
                property.SetValue(equation, property.PropertyType == typeof(Boundary) ? Boundary.Flux(P) : P);
                equation.Invoking(own => own.With(P, 1)).Should().NotThrow("{0} has it", property.Name);
            }
        }
    }

    [Fact]
    public void What_it_cannot_follow_is_refused_by_name()
    {
        Diffusion1D wall = Wall with { Conductivity = P };

        Refused(Wall, ByP, "*does not have the parameter p*");
        Refused(wall, ByP with { Scheme = new CrankNicolson() }, "*Sensitivities*Scheme*");
        Refused(
            wall,
            ByP with
            {
                Events = [wall.Crossing(0.5, 0.5) with { Change = (_, _) => { } }],
            },
            "*event that has a Change*"
        );
        Refused(wall, ByP with { Doses = [new Dose(0.1, state => state.Clear())] }, "*callback*");
        Refused(wall, ByP with { Doses = [wall.Dose(0.1, P.AsInitial)] }, "*dose that depends on a parameter*");
        Refused(wall, ByP with { StopAtSteadyState = true }, "*StopAtSteadyState*");
        wall.Solve(0, 1, ByP)
            .Sensitivity(P)
            .Invoking(own => own.Of(moved => moved.Events.Count))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("*fixed times*");
        Refused(wall with { LowerBound = 0 }, ByP, "*LowerBound*");
        wall.ToProblem()
            .Invoking(problem => problem.Solve(0, 1, ByP))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*matrices*");
        wall.Solve(0, 1)
            .Invoking(solution => solution.Sensitivity(P))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*no sensitivity to p*");

        static void Refused(Diffusion1D equation, SolverOptions options, string message) =>
            equation.Invoking(own => own.Solve(0, 1, options)).Should().Throw<ArgumentException>().WithMessage(message);
    }

    private static void ShouldMatchRuns<TSolution>(
        ISolvable<TSolution> equation,
        SolverOptions options,
        Func<TSolution, double> quantity
    )
        where TSolution : Solution
    {
        const double Step = 1e-4;
        SolverOptions tight = options with { RelativeTolerance = 1e-11 };
        double difference = (Run(Step) - Run(-Step)) / (2 * Step);

        double derivative = equation.Solve(0, 0.5, options with { Sensitivities = [P] }).Sensitivity(P).Of(quantity);

        Math.Abs(difference).Should().BeGreaterThan(1e-3);
        derivative.Should().BeApproximately(difference, 1e-5 * (1 + Math.Abs(difference)));

        double Run(double move) => quantity(equation.With(P, P.Value + move).Solve(0, 0.5, tight));
    }
}
