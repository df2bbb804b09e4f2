using MathNet.Numerics.Distributions;
using static AdaptiveTimeStepping.Tests.Body;

namespace AdaptiveTimeStepping.Tests;

public class FitTests
{
    private static readonly double[] Times = [.. Enumerable.Range(1, 12).Select(i => i / 40.0)];

    private static double Mode(double k, double height, double t) => height * Math.Exp(-k * Rate(4) * t);

    private static Reading[] Decay(double k = 0.5, double height = 3) =>
        [.. Times.Select(t => new Reading(0.5, t, Mode(k, height, t)))];

    [Theory]
    [MemberData(nameof(Kinds), MemberType = typeof(Body))]
    public void Exact_readings_give_the_truth_on_every_domain(string kind)
    {
        (Parameter k, Parameter height) = (new("k", 2), new("height", 1));
        Body body = Of(kind, 4, k, Zero, Zero, 0, height * Sine);

        FitResult fit = body.Equation.Fit(
            0,
            [k, height],
            [.. Times.Select(t => body.Reading(0.5, t, Mode(0.5, 3, t)))]
        );

        fit.ValueOf(k).Should().BeApproximately(0.5, 5e-6);
        fit.ValueOf(height).Should().BeApproximately(3, 1e-5);
        fit.HasConverged.Should().BeTrue();
        fit.Indistinguishable.Should().BeEmpty();
        body.ValueAt(body.Equation.With(fit).Solve(0, 1), 0.5, 1).Should().BeApproximately(Mode(0.5, 3, 1), 1e-5);
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(20)]
    public void A_guess_that_is_far_off_is_mended(double guess)
    {
        var k = new Parameter("k", guess);

        (Rod(4) with { Conductivity = k, Initial = (3 * Sine).AsInitial })
            .Fit(0, [k], Decay())
            .ValueOf(k)
            .Should()
            .BeApproximately(0.5, 5e-6);
    }

    [Fact]
    public void Standard_errors_cover_the_truth_as_often_as_they_claim()
    {
        const int Trials = 200;
        (Parameter k, Parameter height) = (new("k", 0.6), new("height", 2.5));
        Diffusion1D rod = Rod(4) with { Conductivity = k, Initial = (height * Sine).AsInitial };
        var random = new Random(7);
        double[] scores = [.. Enumerable.Range(0, Trials).Select(_ => Score())];

        // Student's t with 10 degrees of freedom lies within 1 in 65.9% of the cases, and within 2.228 in 95%. The
        // margins are three deviations of the counts.
        (scores.Count(score => score < 1) / (double)Trials).Should().BeApproximately(0.659, 0.1);
        (scores.Count(score => score < 2.228) / (double)Trials).Should().BeApproximately(0.95, 0.046);

        double Score()
        {
            FitResult fit = rod.Fit(
                0,
                [k, height],
                [.. Times.Select(Noisy)],
                new SolverOptions { RelativeTolerance = 1e-4 }
            );
            return Math.Abs(fit.ValueOf(k) - 0.5) / fit.StandardErrorOf(k);
        }

        Reading Noisy(double t, int i)
        {
            double deviation = i % 2 == 0 ? 0.02 : 0.1;
            return new Reading(0.5, t, Normal.Sample(random, Mode(0.5, 3, t), deviation))
            {
                Weight = 1 / (deviation * deviation),
            };
        }
    }

    [Fact]
    public void A_straight_line_has_the_textbook_errors_and_residuals()
    {
        (Parameter offset, Parameter slope) = (new("offset", 0), new("slope", 0));
        var lump = new Diffusion1D(Balance.Unit(2)) { Initial = offset.AsInitial, Source = slope };

        FitResult fit = lump.Fit(0, [offset, slope], [new(0, 0, 1), new(0, 1, 4), new(0, 2, 4)]);

        fit.Residuals.Should().Equal([-0.5, 1, -0.5], (one, other) => Math.Abs(one - other) < 1e-3);
        fit.StandardErrorOf(slope).Should().BeApproximately(Math.Sqrt(0.75), 1e-5);
        fit.CorrelationOf(offset, slope).Should().BeApproximately(-Math.Sqrt(0.6), 1e-5);
        fit.PlotFit().ToSvg().Should().Contain("x = 0");
        fit.PlotResiduals().ToSvg().Should().Contain("Residuals");
    }

    [Fact]
    public void Parameters_that_act_only_together_are_named_and_a_flux_parts_them()
    {
        (Parameter k, Parameter c, Parameter height, Parameter idle) = (
            new("k", 1),
            new("c", 1),
            new("height", 2),
            new("idle", 1)
        );
        Diffusion1D rod = Rod(4) with
        {
            Conductivity = k,
            Capacity = c,
            Initial = (height * Sine).AsInitial,
            Source = idle * Coefficient.OfTime(t => t > 5 ? 1 : 0),
        };

        FitResult fit = rod.Fit(0, [k, c, height, idle], Decay());

        fit.Indistinguishable.Should()
            .BeEquivalentTo<Parameter[]>(
                [
                    [k, c],
                    [idle],
                ],
                options => options.ComparingByValue<Parameter>()
            );
        (fit.ValueOf(k) / fit.ValueOf(c)).Should().BeApproximately(0.5, 1e-5);
        fit.StandardErrorOf(k).Should().Be(double.PositiveInfinity);
        fit.StandardErrorOf(height).Should().BeLessThan(1e-4);
        fit.ToString().Should().Contain("cannot tell k and c apart");

        Reading content = Reading.Of(
            (Solution1D solution, double t) => solution.Content(t),
            0,
            4 * 3 * (1 + Math.Sqrt(2)) / 4
        );
        rod.Fit(0, [k, c, height], [.. Decay(), content]).ValueOf(k).Should().BeApproximately(2, 1e-4);
    }

    [Fact]
    public void A_guess_of_zero_and_a_large_offset_do_not_stop_it_short()
    {
        (Parameter source, Parameter k) = (new("source", 0), new("k", 2));
        var lump = new Diffusion1D(Balance.Unit(2))
        {
            Capacity = 2e8,
            Source = source,
            Initial = _ => 20,
        };
        Diffusion1D gas = Rod(4) with
        {
            Conductivity = k,
            Left = Boundary.Dirichlet(1e5),
            Right = Boundary.Dirichlet(1e5),
            Initial = (1e5 + (3 * Sine)).AsInitial,
        };

        lump.Fit(0, [source], [new(0, 0.5, 22.5), new(0, 1, 25)]).ValueOf(source).Should().BeApproximately(1e9, 1e4);
        gas.Fit(
                0,
                [k],
                [.. Decay().Select(reading => new Reading(0.5, reading.Time, 1e5 + reading.Value))],
                new SolverOptions { RelativeTolerance = 1e-8 }
            )
            .ValueOf(k)
            .Should()
            .BeApproximately(0.5, 1e-4);
    }

    [Fact]
    public void A_bound_holds_and_the_others_adapt()
    {
        (Parameter k, Parameter height) = (new("k", 1) { Minimum = 0.7 }, new("height", 1) { Maximum = 10 });
        Diffusion1D rod = Rod(4) with { Conductivity = k, Initial = (height * Sine).AsInitial };

        FitResult fit = rod.Fit(0, [k, height], Decay());

        fit.ValueOf(k).Should().Be(0.7);
        fit.ValueOf(height)
            .Should()
            .BeApproximately(Times.Sum(t => Mode(1.2, 3, t)) / Times.Sum(t => Mode(1.4, 1, t)), 1e-3);
        fit.HasConverged.Should().BeTrue();
    }

    [Fact]
    public void One_reading_from_a_file_fixes_one_parameter_without_an_error()
    {
        var k = new Parameter("k", 1);
        string path = Path.GetTempFileName();
        File.WriteAllText(path, "Logger 7\nTIME;Probe (°C)\n0,25;1,5\n");
        Reading[] readings = Reading.ReadCsv(path, "time", "probe", x: 0.5);
        File.Delete(path);

        FitResult fit = (Rod(4) with { Conductivity = k, Initial = (3 * Sine).AsInitial }).Fit(
            start: 0,
            parameters: [k],
            readings: readings
        );

        fit.ValueOf(k).Should().BeApproximately(4 * Math.Log(2) / Rate(4), 1e-6);
        fit.StandardErrorOf(k).Should().Be(double.PositiveInfinity);
    }

    [Fact]
    public void Readings_that_do_not_fit_the_equation_are_refused()
    {
        var k = new Parameter("k", 1);
        Diffusion1D rod = Rod(4) with { Conductivity = k };

        Refused([], "*one or more*");
        Refused([new(0.5, -1, 0)], "*before the start*");
        Refused([new(0.5, 0.5, 1, 0)], "*as many coordinates*");
        Refused([new(7, 1, 0)], "*x must be from 0 to 1*");

        void Refused(Reading[] readings, string message) =>
            rod.Invoking(own => own.Fit(0, [k], readings)).Should().Throw<ArgumentException>().WithMessage(message);
    }
}
