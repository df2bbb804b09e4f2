using CsCheck;

namespace AdaptiveTimeStepping.Tests;

public class ZolotarevStepsTests
{
    [Theory]
    [InlineData(1, 20, 0.81818182)]
    [InlineData(2, 44.94441, 0.38408864)]
    [InlineData(3, 50.94629, 0.16899582)]
    [InlineData(4, 52.14534, 0.074167796)]
    [InlineData(5, 52.37785, 0.032547206)]
    [InlineData(6, 52.42268, 0.014282707)]
    [InlineData(7, 52.43132, 0.0062676868)]
    [InlineData(8, 52.43298, 0.0027504518)]
    public void MeanStepsMatchTheTable(int count, double mean, double deviation)
    {
        var steps = ZolotarevSteps.Exact(count, 1, 0.01);
        (steps.Total / count).Should().BeApproximately(mean, 5e-6);
        ShouldRoundTo([steps.Deviation], 8, deviation);
    }

    [Fact]
    public void StepsMatchKnownValues()
    {
        ShouldRoundTo(ZolotarevSteps.Exact(3, 1, 0.01).Sizes, 9, 129.756174, 20, 3.08270495);
        ShouldRoundTo(
            ZolotarevSteps.Exact(4, 2, 1e-12).Sizes,
            12,
            53145379511.2,
            37606030.9176,
            26591.4794941,
            18.8163112052
        );
        var steps = ZolotarevSteps.ForTotal(0.01, 4e4, 0.05);
        ShouldRoundTo(steps.Sizes, 6, 0.00680212, 0.00231408, 0.000643773, 0.000179096, 0.0000609287);
        ShouldRoundTo(steps.SizesAsTaken, 6, 0.00680212, 0.0000609287, 0.00231408, 0.000179096, 0.000643773);
        ShouldRoundTo([steps.Deviation], 6, 0.0448403);
    }

    [Theory]
    [InlineData(1, 0.01, 1e-14)]
    [InlineData(3, 0.01, 2e-6)]
    [InlineData(4, 1e-12, 1e-13)]
    public void FastFormulaIsClose(int count, double ratio, double error) =>
        ZolotarevSteps
            .Approximate(count, 1, ratio)
            .Sizes.Should()
            .Equal(ZolotarevSteps.Exact(count, 1, ratio).Sizes, (a, b) => Math.Abs((a / b) - 1) < error);

    [Fact]
    public void ClosedFormsAgreeWithEllipticFunctions()
    {
        var two = ZolotarevSteps.Longest(2, 2, 0.05);
        ShouldRoundTo([two.Sizes[0], two.Ratio], 8, 3.0310913, 0.27034745);
        ShouldRoundTo([two.Sizes[1]], 7, 1.220334);
        Gen.Select(Gen.Int[1, 2], Gen.Double[0.001, 0.99])
            .Check(30, c =>
            {
                var closed = ZolotarevSteps.Longest(c.Item1, 2, c.Item2);
                var exact = ZolotarevSteps.Exact(c.Item1, 2, closed.Ratio);
                exact.Sizes.Should().Equal(closed.Sizes, (a, b) => Math.Abs((a / b) - 1) < 1e-12);
                exact.Deviation.Should().BeApproximately(c.Item2, 1e-12);
            });
    }

    [Fact]
    public void BothFormulationsDampWithTheFewestSteps() =>
        Gen.Select(Gen.Double[-1, 3.8], Gen.Double[-6, -0.01], Gen.Bool)
            .Check(200, c =>
            {
                double size = Math.Pow(10, c.Item1 * Math.Abs(c.Item1)),
                    damping = Math.Pow(10, c.Item2);
                ZolotarevSteps steps = c.Item3
                    ? ZolotarevSteps.ForTotal(size, 2, damping)
                    : ZolotarevSteps.ForLargest(size, 2, damping);
                double Given(ZolotarevSteps s) => c.Item3 ? s.Sizes.Sum() : s.Sizes[0];
                Given(steps).Should().BeApproximately(size, 1e-13 * size);
                Enumerable
                    .Range(0, 41)
                    .Max(i => Math.Abs(steps.Amplification(2 * Math.Pow(steps.Ratio, i / 40.0))))
                    .Should()
                    .BeApproximately(steps.Deviation, (1e-8 * steps.Deviation) + 1e-15);
                if (steps.Sizes[0] > 1)
                {
                    steps.Deviation.Should().BeLessThanOrEqualTo(damping * (1 + 1e-9));
                }

                if (steps.Sizes.Count > 1)
                {
                    Given(ZolotarevSteps.Longest(steps.Sizes.Count - 1, 2, damping)).Should().BeLessThan(size);
                }
            });

    [Fact]
    public void TwoStepsAreEqualUntilTheDampingForbidsIt()
    {
        ZolotarevSteps.ForLargest(1.5, 2, 0.05).Sizes.Should().Equal(1.5, 1.5);
        ZolotarevSteps.ForLargest(2.5, 2, 0.05).Amplification(2).Should().BeApproximately(0.05, 1e-14);
    }

    [Fact]
    public void BadInputIsNamed()
    {
        FluentActions
            .Invoking(() => new ZolotarevCrankNicolson(1))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("damping");
        FluentActions
            .Invoking(() => ZolotarevSteps.ForTotal(double.NaN, 1, 0.1))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("total");
        FluentActions
            .Invoking(() => ZolotarevSteps.Exact(3, 1, 0))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("ratio");
        FluentActions
            .Invoking(() => ZolotarevSteps.Longest(5000, 1, 0.5))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("count");
    }

    private static void ShouldRoundTo(IEnumerable<double> actual, int digits, params double[] expected) =>
        actual
            .Should()
            .Equal(expected, (a, b) => Math.Abs(a - b) <= 0.5 * Math.Pow(10, Math.Floor(Math.Log10(b)) + 1 - digits));
}
