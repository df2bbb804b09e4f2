using CsCheck;
using static AdaptiveTimeStepping.Tests.NonlinearCases;

namespace AdaptiveTimeStepping.Tests;

public class AlgebraTests
{
    private static readonly Coefficient A = Coefficient.Field(0);
    private static readonly Coefficient B = Coefficient.Field(1);

    private static readonly Dictionary<string, (Coefficient Formula, Func<double, double, double> Plain)> Laws = new()
    {
        ["sum"] = (A + B + 2, (a, b) => a + b + 2),
        ["difference"] = (1 - A - (2 * -B), (a, b) => 1 - a + (2 * b)),
        ["product"] = (3 * (2 * A) * A * B, (a, b) => 6 * a * a * b),
        ["quotient"] = ((A / B) + (2 / A) + (B / 4), (a, b) => (a / b) + (2 / a) + (b / 4)),
        ["power"] = (Coefficient.Pow(A, B), Math.Pow),
        ["whole powers"] = (Coefficient.Pow(A - B, 3) + Coefficient.Pow(-A, -2), (a, b) =>
            Math.Pow(a - b, 3) + (1 / (a * a))
        ),
        ["trivial powers"] = (Coefficient.Pow(A, 0) + Coefficient.Pow(B, 1), (_, b) => 1 + b),
        ["broken powers"] = (Coefficient.Pow(A, 0.5) * Coefficient.Pow(B, -1.7), (a, b) =>
            Math.Sqrt(a) * Math.Pow(b, -1.7)
        ),
        ["power of a number"] = (Coefficient.Pow(2, A * B), (a, b) => Math.Pow(2, a * b)),
        ["root"] = (Coefficient.Sqrt(A * B), (a, b) => Math.Sqrt(a * b)),
        ["exponential"] = (Coefficient.Exp(-A / B), (a, b) => Math.Exp(-a / b)),
        ["logarithm"] = (Coefficient.Log(A + (B * B)), (a, b) => Math.Log(a + (b * b))),
        ["magnitude"] = (Coefficient.Abs(A - B), (a, b) => Math.Abs(a - b)),
        ["minimum"] = (Coefficient.Min(A * A, B), (a, b) => Math.Min(a * a, b)),
        ["maximum"] = (Coefficient.Max(A * A, B), (a, b) => Math.Max(a * a, b)),
        ["table"] = (Coefficient.Table(A * B, [1, 2, 4], [3, 5, 4]), (a, b) =>
            3 + (2 * Math.Clamp((a * b) - 1, 0, 1)) - (0.5 * Math.Clamp((a * b) - 2, 0, 2))
        ),
        ["lambda"] = (Coefficient.Of(A * B, Math.Sin), (a, b) => Math.Sin(a * b)),
        ["lambda of two"] = (Coefficient.Of(A, B, Math.Atan2), Math.Atan2),
        ["lambda of three"] = (Coefficient.Of(A, B, A, (p, q, r) => p * q / (1 + r)), (a, b) => a * b / (1 + a)),
    };

    public static TheoryData<string> LawNames => [.. Laws.Keys];

    [Theory]
    [MemberData(nameof(LawNames))]
    public void Values_and_derivatives_agree_with_plain_arithmetic(string name)
    {
        (Coefficient coefficient, Func<double, double, double> plain) = Laws[name];
        Formula formula = coefficient.AsFormula();
        Formula[] outputs = [formula, formula.Derivative(new Variable(0)), formula.Derivative(new Variable(1))];
        var tape = new Tape(outputs, sites: 40);

        // Any count up to 40 leaves a part that fills no vector.
        Gen.Double[0.2, 3]
            .Array[2]
            .Array[1, 40]
            .Check(20, sites =>
            {
                foreach ((Formula leaf, double[] block) in tape.Inputs)
                {
                    Array.ConvertAll(sites, site => site[((Variable)leaf).Field]).CopyTo(block, 0);
                }

                tape.Run(sites.Length);

                foreach ((int i, double[] site) in sites.Index())
                {
                    double[] found = [.. outputs.Select((_, output) => tape.Output(output, sites.Length)[i])];
                    double exact = plain(site[0], site[1]);
                    found[0].Should().BeApproximately(exact, 1e-13 * (1 + Math.Abs(exact)));
                    ShouldBeSlope(found[1], a => plain(a, site[1]), site[0]);
                    ShouldBeSlope(found[2], b => plain(site[0], b), site[1]);
                    outputs
                        .Select(output => output.ValueAt(default, 0, variable => site[variable.Field]))
                        .Should()
                        .Equal(found, (one, many) => Math.Abs(one - many) < 1e-6 * (1 + Math.Abs(many)));
                }
            });
    }

    [Fact]
    public void Functions_of_data_stay_linear_and_keep_their_dependence()
    {
        var space = Coefficient.OfSpace(x => 1 + x);
        var time = Coefficient.OfTime(t => 2 + t);
        (Coefficient Data, TimeDependence Dependence, double Value)[] cases =
        [
            (Coefficient.Exp(2), TimeDependence.Constant, Math.Exp(2)),
            (1 / space, TimeDependence.Constant, 1 / 1.5),
            (Coefficient.Log(space), TimeDependence.Constant, Math.Log(1.5)),
            (Coefficient.Table(space, [1, 2], [2, 4]), TimeDependence.Constant, 3),
            (Coefficient.Sqrt(time), TimeDependence.Separable, Math.Sqrt(3)),
            (space / time, TimeDependence.Separable, 0.5),
            ((space + time) / (space * time), TimeDependence.Separable, 1),
            (space * Coefficient.Exp(-time), TimeDependence.Separable, 1.5 * Math.Exp(-3)),
            (Coefficient.Max(space, time), TimeDependence.General, 3),
            (Coefficient.Pow(space, time), TimeDependence.General, 3.375),
            (1 / (space + time), TimeDependence.General, 1 / 4.5),
        ];

        foreach ((Coefficient data, TimeDependence dependence, double value) in cases)
        {
            data.Dependence.Should().Be(dependence);
            data.ValueAt(0.5, 1).Should().BeApproximately(value, 1e-14);
            new Diffusion1D(Unit(4)) { Conductivity = data }
                .ToProblem()
                .Stiffness.Dependence.Should()
                .Be(dependence);
        }
    }

    [Fact]
    public void A_function_of_data_keeps_all_its_coordinates() =>
        Coefficient
            .Exp(Coefficient.OfSpace((x, y) => x * y) / Coefficient.OfSpaceTime((_, _, z, t) => z + t))
            .ValueAt(2, 3, 4, 5)
            .Should()
            .BeApproximately(Math.Exp(6.0 / 9), 1e-14);

    [Fact]
    public void A_sum_of_linear_conditions_is_the_linear_condition_with_the_same_flux()
    {
        // 2 (1 − u) + 3 (4 − u) + 1 = 5 (3 − u).
        var whole = new Diffusion1D(Unit(8)) { Left = Boundary.Robin(5, 3) };
        Diffusion1D parts = whole with { Left = Boundary.Robin(2, 1) + Boundary.Robin(3, 4) + Boundary.Flux(1) };

        Solution1D sum = parts.Solve(0, 0.2, Within(1e-9));

        Solution1D single = whole.Solve(0, 0.2, Within(1e-9));
        LargestError(sum, 0.2, x => single.ValueAt(x, 0.2)).Should().BeLessThan(1e-8);
        sum.BoundaryFlux(Side.Left, 0.2).Should().BeApproximately(5 * (3 - sum.ValueAt(0, 0.2)), 1e-8);
        sum.Statistics.NewtonIterations.Should().Be(0);
    }

    [Theory]
    [InlineData(TemperatureScale.Kelvin, 0)]
    [InlineData(TemperatureScale.Celsius, -273.15)]
    public void Radiation_balances_a_flux_that_is_added_to_it(TemperatureScale scale, double zero)
    {
        Diffusion1D body = Lump(0, 300 + zero) with
        {
            Right = Boundary.Flux(1000) + Boundary.Radiation(0.5, 300 + zero, scale),
        };
        double kelvin = Math.Pow(Math.Pow(300, 4) + (1000 / (0.5 * 5.670374419e-8)), 0.25);

        body.Solve(0, 50, Within(1e-8)).ValueAt(0, 50).Should().BeApproximately(kelvin + zero, 1e-5);
    }

    // At a kink, any slope between those of the two sides is right.
    private static void ShouldBeSlope(double slope, Func<double, double> function, double at)
    {
        const double Step = 1e-6;
        double left = (function(at) - function(at - Step)) / Step;
        double right = (function(at + Step) - function(at)) / Step;
        double margin = 1e-6 * (1 + Math.Abs(left));
        slope.Should().BeInRange(Math.Min(left, right) - margin, Math.Max(left, right) + margin);
    }
}
