using CsCheck;
using MathNet.Numerics.Distributions;

namespace AdaptiveTimeStepping.Tests;

/// <summary>The non-divergence form, its edges, and jumps of the state.</summary>
public class PricingTests
{
    private static readonly Coefficient S = Coefficient.OfSpace(s => s);

    private static double Call(double spot, double years, double volatility = 0.2)
    {
        double spread = volatility * Math.Sqrt(years);
        double d = ((Math.Log(spot / 100) + (0.05 * years)) / spread) + (spread / 2);
        return (spot * Normal.CDF(0, 1, d)) - (100 * Math.Exp(-0.05 * years) * Normal.CDF(0, 1, d - spread));
    }

    private static Diffusion1D BlackScholes(int cells) =>
        new(Grid1D.Uniform(0, 400, cells))
        {
            Form = EquationForm.NonDivergence,
            Conductivity = 0.02 * S * S,
            Velocity = -0.05 * S,
            Reaction = 0.05,
            Right = Boundary.ZeroCurvature,
            Initial = s => Math.Max(s - 100, 0),
        };

    private static Grid1D Clustered(double centre, double width, double end, int cells)
    {
        (double low, double high) = (Math.Asinh(-centre / width), Math.Asinh((end - centre) / width));
        return Grid1D.FromNodes(
            Enumerable
                .Range(0, cells + 1)
                .Select(i => i == 0 ? 0 : centre + (width * Math.Sinh(double.Lerp(low, high, (double)i / cells))))
        );
    }

    private static Diffusion2D HestonPut(
        double strike,
        double r,
        double q,
        double kappa,
        double theta,
        double sigma,
        double rho
    )
    {
        Coefficient v = Coefficient.OfSpace((_, variance) => variance);
        return new Diffusion2D(Clustered(strike, strike / 5, 5 * strike, 120), Clustered(0, 0.15, 2, 40))
        {
            Form = EquationForm.NonDivergence,
            ConductivityX = 0.5 * v * S * S,
            ConductivityXY = 0.5 * rho * sigma * v * S,
            ConductivityY = 0.5 * sigma * sigma * v,
            VelocityX = (q - r) * S,
            VelocityY = kappa * (v - theta),
            Reaction = r,
            Right = Boundary.ZeroCurvature,
            Top = Boundary.ZeroCurvature,
            Initial = (s, _) => Math.Max(strike - s, 0),
            InitialSampling = InitialSampling.CellAverages,
        };
    }

    [Fact]
    public void A_call_has_the_second_order_and_stays_tridiagonal()
    {
        Convergence.ShouldHaveOrder(2, 200, cells =>
            Math.Abs(BlackScholes(cells).Solve(0, 1, Balance.Tight).ValueAt(100, 1) - Call(100, 1))
        );
        BlackScholes(8).ToProblem().Stiffness.CreateAssembler()(0).Should().BeOfType<TridiagonalOperator>();
    }

    [Fact]
    public void A_forward_is_priced_exactly_on_any_grid() =>
        Gen.Select(Gen.Double[0.05, 1], Gen.Double[-0.05, 0.2], Gen.Double[0.2, 5], Gen.Int[3, 40])
            .Sample(
                (volatility, rate, grading, cells) =>
                {
                    Diffusion1D forward = BlackScholes(4) with
                    {
                        Grid = Grid1D.Graded(0, 400, cells, grading),
                        Conductivity = 0.5 * volatility * volatility * S * S,
                        Velocity = -rate * S,
                        Reaction = rate,
                        Initial = s => s - 100,
                    };
                    Solution1D solution = forward.Solve(0, 1, Balance.Tight);
                    foreach (double spot in new[] { 0.0, 130, 400 })
                    {
                        solution.ValueAt(spot, 1).Should().BeApproximately(spot - (100 * Math.Exp(-rate)), 1e-6);
                    }
                },
                seed: "0002tXP34JM1",
                iter: 40,
                threads: 1
            );

    [Fact]
    public void A_volatility_that_changes_and_a_held_edge_give_the_price_of_the_mean_variance()
    {
        Diffusion1D call = BlackScholes(800) with
        {
            Conductivity = 0.5 * Coefficient.OfTime(t => 0.02 + (0.14 * t)) * S * S,
            Right = Boundary.Dirichlet(t => 400 - (100 * Math.Exp(-0.05 * t))),
        };
        Solution1D solution = call.Solve(0, 1);

        solution.ValueAt(100, 1).Should().BeApproximately(Call(100, 1, volatility: 0.3), 1e-3);
        solution.BoundaryFlux(Side.Right, 1).Should().BeApproximately(0.5 * 0.16 * 400 * 400, 1);
    }

    [Theory]
    [InlineData(0.8)]
    [InlineData(1.0)]
    public void A_bond_of_Cox_Ingersoll_and_Ross_has_the_second_order_with_no_condition_at_a_rate_of_zero(double sigma)
    {
        const double Kappa = 0.8;
        const double Theta = 0.06;
        double gamma = Math.Sqrt((Kappa * Kappa) + (2 * sigma * sigma));
        double denominator = ((gamma + Kappa) * (Math.Exp(3 * gamma) - 1)) + (2 * gamma);
        double level = Math.Pow(
            2 * gamma * Math.Exp(1.5 * (gamma + Kappa)) / denominator,
            2 * Kappa * Theta / (sigma * sigma)
        );
        double exact = level * Math.Exp(-0.05 * 2 * (Math.Exp(3 * gamma) - 1) / denominator);
        Convergence.ShouldHaveOrder(2, 1600, cells =>
        {
            var bond = new Diffusion1D(Grid1D.Uniform(0, 10, cells))
            {
                Form = EquationForm.NonDivergence,
                Conductivity = 0.5 * sigma * sigma * S,
                Velocity = Kappa * (S - Theta),
                Reaction = S,
                Right = Boundary.ZeroCurvature,
                Initial = _ => 1,
            };
            return Math.Abs(bond.Solve(0, 3, UnitMeshes.EndOnly(3, 1e-11)).ValueAt(0.05, 3) - exact);
        });
    }

    [Fact]
    public void An_American_put_has_its_known_price()
    {
        Diffusion1D put = BlackScholes(1600) with
        {
            Initial = s => Math.Max(100 - s, 0),
            LowerBound = Coefficient.Max(100 - S, 0),
        };

        put.Solve(0, 1, UnitMeshes.EndOnly(1, 1e-6)).ValueAt(100, 1).Should().BeApproximately(6.090371, 5e-4);
    }

    [Fact]
    public void A_cash_dividend_gives_the_mean_of_the_later_price()
    {
        // Half a year before expiry the share pays 4. Until then it is lognormal.
        double exact =
            Math.Exp(-0.025)
            * MathNet.Numerics.Integrate.OnClosedInterval(
                z => Normal.PDF(0, 1, z) * Call((100 * Math.Exp(0.015 + (0.2 * Math.Sqrt(0.5) * z))) - 4, 0.5),
                -8,
                8
            );

        Convergence.ShouldHaveOrder(2, 200, cells =>
        {
            Diffusion1D call = BlackScholes(cells);
            SolverOptions options = Balance.Tight with { Doses = [call.Jump(0.5, (s, old) => old(s - 4))] };
            return Math.Abs(call.Solve(0, 1, options).ValueAt(100, 1) - exact);
        });
    }

    [Fact]
    public void Two_regimes_of_one_volatility_take_a_dividend_as_one_field_does()
    {
        Diffusion1D call = BlackScholes(200);
        var regimes = new CoupledDiffusion1D(call, call) { Couplings = [Coupling.Exchange(0, 1, 2)] };
        Dose[] dividends =
        [
            .. Enumerable.Range(0, 2).Select(field => regimes.Jump(field, 0.5, (s, old) => old(s - 4))),
        ];
        double single = call.Solve(0, 1, Balance.Tight with { Doses = [call.Jump(0.5, (s, old) => old(s - 4))] })
            .ValueAt(100, 1);

        regimes
            .Solve(0, 1, Balance.Tight with { Doses = dividends })
            .Field(1)
            .ValueAt(100, 1)
            .Should()
            .BeApproximately(single, 1e-7);
    }

    [Fact]
    public void A_jump_reads_held_values_wraps_on_a_ring_and_works_on_a_mesh()
    {
        var plate = new Diffusion2D(Balance.Unit(4), Balance.Unit(4))
        {
            Conductivity = 0,
            Left = Boundary.Dirichlet(7),
            Bottom = Boundary.Periodic,
            Top = Boundary.Periodic,
            Initial = (x, y) => x + y,
        };
        var mesh = new MeshDiffusion(UnitMeshes.Of("triangle", 4)) { Conductivity = 0, Initial = S };
        Solution2D shifted = plate.Solve(
            0,
            1,
            new SolverOptions { Doses = [plate.Jump(0.5, (x, y, old) => old(x - 0.5, y - 0.5))] }
        );

        shifted.ValueAt(0.25, 0.25, 1).Should().BeApproximately(7, 1e-9);
        shifted.ValueAt(1, 0.25, 1).Should().BeApproximately(1.25, 1e-9);
        mesh.Solve(0, 1, new SolverOptions { Doses = [mesh.Jump(0.5, (x, y, old) => old(1 - x, y))] })
            .ValueAt(0.2, 0.4, 1)
            .Should()
            .BeApproximately(0.8, 1e-9);
    }

    [Fact]
    public void An_exchange_option_has_the_price_of_Margrabe_although_its_kink_reaches_the_corner()
    {
        var other = Coefficient.OfSpace((_, y) => y);
        var exchange = new Diffusion2D(Grid1D.Uniform(0, 400, 80), Grid1D.Uniform(0, 400, 80))
        {
            Form = EquationForm.NonDivergence,
            ConductivityX = 0.02 * S * S,
            ConductivityY = 0.045 * other * other,
            ConductivityXY = 0.015 * S * other,
            VelocityX = -0.05 * S,
            VelocityY = -0.05 * other,
            Reaction = 0.05,
            Right = Boundary.ZeroCurvature,
            Top = Boundary.ZeroCurvature,
            Initial = (x, y) => Math.Max(x - y, 0),
            InitialSampling = InitialSampling.CellAverages,
        };
        Solution2D solution = exchange.Solve(0, 5, UnitMeshes.EndOnly(5, 1e-4));
        double exact = 100 * ((2 * Normal.CDF(0, 1, 0.5 * Math.Sqrt(0.07 * 5))) - 1);

        // The edges are only 2.3 standard deviations away.
        solution.ValueAt(100, 100, 5).Should().BeApproximately(exact, 0.01 * exact);
    }

    [Fact]
    public void A_Heston_put_has_its_known_price()
    {
        const double Years = 0.24927764;
        Solution2D put = HestonPut(1.05, 0.7, 0.4, 1.16, 0.2, 0.8, 0.8)
            .Solve(0, Years, UnitMeshes.EndOnly(Years, 1e-6));

        put.ValueAt(1.05, 0.3, Years).Should().BeApproximately(0.0632851, 6e-5);
    }

    [Fact]
    public void An_American_Heston_put_has_its_published_prices()
    {
        Diffusion2D put = HestonPut(10, 0.1, 0, 5, 0.16, 0.9, 0.1) with { LowerBound = Coefficient.Max(10 - S, 0) };
        Solution2D solution = put.Solve(0, 0.25, new SolverOptions { Scheme = new Bdf(), RelativeTolerance = 1e-3 });

        double[] published = [2.0000, 1.1076, 0.5200, 0.2137, 0.0820];
        Enumerable
            .Range(8, 5)
            .Select(spot => solution.ValueAt(spot, 0.0625, 0.25))
            .Should()
            .Equal(published, (price, known) => Math.Abs(price - known) < 6e-4);
    }

    [Theory]
    [InlineData("grid")]
    [InlineData("nonlinear")]
    [InlineData("triangle")]
    [InlineData("quadrilateral")]
    public void Varying_coefficients_have_the_second_order(string domain)
    {
        // For u = exp(x + y + t), K : ∇∇u − v·∇u is (kxx + 2 kxy + kyy − vx) u.
        Coefficient exact = Coefficient.OfSpace((x, y) => Math.Exp(x + y)) * Coefficient.OfTime(Math.Exp);
        (Coefficient k, Coefficient cross) = (1 + (S * S), Coefficient.OfSpace((x, y) => 0.5 * x * y));
        Coefficient reaction = (2 * k) + (2 * cross) - (3 * S) - 1;
        Coefficient one = domain == "nonlinear" ? Coefficient.Solution / exact : 1;
        Convergence.ShouldHaveOrder(2, 16, cells => domain is "grid" or "nonlinear"
                ? Math.Abs(
                    new Diffusion2D(Balance.Stretched(cells), Balance.Unit(cells))
                    {
                        Form = EquationForm.NonDivergence,
                        Conductivity = k * one,
                        ConductivityXY = cross * one,
                        VelocityX = 3 * S,
                        Reaction = reaction,
                        Initial = (x, y) => Math.Exp(x + y),
                    }
                        .HeldAt(exact)
                        .Solve(0, 0.3, Balance.Tight)
                        .ValueAt(0.5, 0.5, 0.3) - exact.ValueAt(0.5, 0.5, 0.3)
                )
                : new MeshDiffusion(UnitMeshes.Of(domain, cells))
                {
                    Form = EquationForm.NonDivergence,
                    Conductivity = k,
                    ConductivityXY = cross,
                    VelocityX = 3 * S,
                    Reaction = reaction,
                    Boundaries = [("all", Boundary.Dirichlet(exact))],
                    Initial = exact,
                }
                    .Solve(0, 0.3, UnitMeshes.EndOnly(0.3, 1e-9))
                    .Error(exact));
    }

    [Fact]
    public void Without_a_drift_it_conserves_u_over_k()
    {
        var rod = new Diffusion1D(Balance.Stretched(20))
        {
            Form = EquationForm.NonDivergence,
            Conductivity = 1 + S,
            Initial = x => x * x,
        };
        Solution1D solution = rod.Solve(0, 1, Balance.Tight);
        double Weighed(double t) =>
            new Diffusion1D(rod.Grid) { Capacity = 1 / (1 + S), InitialValues = solution.ValuesAt(t) }
                .CreateStepper(0, 1)
                .Content();

        Weighed(1).Should().BeApproximately(Weighed(0), 1e-9);
    }

    [Fact]
    public void A_strong_drift_makes_no_oscillation_and_a_given_gradient_enters_with_it()
    {
        var digital = new Diffusion1D(Balance.Unit(50))
        {
            Form = EquationForm.NonDivergence,
            Conductivity = 1e-5,
            Velocity = 1,
            Initial = x => x < 0.3 ? 1 : 0,
        };
        Diffusion1D ramp = digital with { Left = Boundary.Mixed(0, 1, -2), Initial = x => 2 * x };

        digital.Solve(0, 0.4).ValuesAt(0.4).Should().OnlyContain(value => value > -1e-5 && value < 1 + 1e-5);
        ramp.Solve(0, 0.4).ValueAt(0.1, 0.4).Should().BeApproximately(-0.6, 1e-5);
    }

    [Fact]
    public void What_has_no_meaning_is_refused_by_name()
    {
        Diffusion1D call = BlackScholes(8);

        Refused(call with { Form = EquationForm.Divergence }, "Right is ZeroCurvature, which needs Form*");
        Refused(call with { Contacts = [new Contact(100, 1)] }, "Form must be Divergence with Contacts*");
        Refused(
            call with
            {
                Discretization = Discretization.FiniteElements,
            },
            "Discretization must be FiniteVolumes with the NonDivergence form*"
        );
        call.Invoking(equation => equation.SolveAdaptive(0, 1, 1e-3))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("SolveAdaptive does not take the NonDivergence form*");

        static void Refused(Diffusion1D equation, string message) =>
            equation.Invoking(given => given.Solve(0, 1)).Should().Throw<ArgumentException>().WithMessage(message);
    }
}
