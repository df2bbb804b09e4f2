using CsCheck;

namespace AdaptiveTimeStepping.Tests;

public class WeightFitterTests
{
    private const double Accuracy = 1e-9;

    private static readonly Gen<double> Times = Gen.Int[100, 9000].Select(k => k / 10_007.0);

    [Fact]
    public void A_polynomial_takes_one_piece_of_its_own_degree()
    {
        LoadPiece piece = Fitter(t => 1 + (2 * t) + (t * t * t)).Cover(0, 1, Accuracy).Should().ContainSingle().Which;

        piece.Derivatives[0].Should().Equal([1.0, 2, 0, 6], (fitted, exact) => Math.Abs(fitted - exact) < 1e-11);
    }

    [Fact]
    public void Smooth_weights_are_fitted_to_the_accuracy_on_pieces_that_join()
    {
        Func<double, double>[] weights = [t => Math.Cos(20 * t), t => 1e6 * Math.Exp(t)];
        WeightFitter fitter = Fitter(weights);

        LoadPiece[] pieces = fitter.Cover(0, 1, Accuracy);

        fitter.EndedEarly.Should().BeFalse();
        pieces.Sum(piece => piece.Size).Should().BeApproximately(1, 1e-14);
        LargestError(pieces, 0, weights[0]).Should().BeLessThan(2 * Accuracy);
        LargestError(pieces, 1, weights[1]).Should().BeLessThan(3e6 * Accuracy);
    }

    [Fact]
    public void A_fast_weight_ends_the_cover_after_sixteen_pieces()
    {
        WeightFitter fitter = Fitter(t => Math.Sin(1000 * t));

        fitter.Cover(0, 1, Accuracy).Should().HaveCount(16);

        (fitter.RanOutOfPieces, fitter.EndedAtBreak).Should().Be((true, false));
    }

    [Fact]
    public void The_cover_ends_just_past_a_jump() =>
        Times.Check(20, jump =>
            EndOfBreak(t => Math.Exp(t) + (t > jump ? 1 : 0)).Should().BeInRange(jump, jump + 1e-12)
        );

    [Fact]
    public void The_cover_ends_at_a_corner() =>
        Times.Check(20, corner => EndOfBreak(t => 1 + Math.Abs(t - corner)).Should().BeApproximately(corner, 1e-7));

    [Fact]
    public void A_pulse_between_the_points_of_the_fit_is_met_at_its_first_edge() =>
        Times.Check(20, rise =>
            EndOfBreak(t => t > rise && t < rise + 0.002 ? 2 : 1).Should().BeApproximately(rise, 1e-12)
        );

    [Fact]
    public void Single_precision_is_smoothed_over_only_on_request()
    {
        WeightFitter strict = Fitter(t => (float)Math.Exp(t));
        WeightFitter lenient = Fitter(t => (float)Math.Exp(t));
        lenient.IgnoresNoise = true;

        strict.Cover(0, 1, Accuracy);
        LoadPiece[] pieces = lenient.Cover(0, 1, Accuracy);

        (strict.EndedEarly, lenient.EndedEarly).Should().Be((true, false));
        LargestError(pieces, 0, Math.Exp).Should().BeLessThan(1e4 * Math.E * Accuracy);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1.7e9)]
    public void The_jitter_is_about_what_a_weight_changes_in_one_rounding_of_the_time(double start)
    {
        double Weight(double t) => Math.Exp(t - start);
        var fitter = new WeightFitter(Runs.WithSource(Weight, start), [Weight], span: 1);
        double rounding = start * VectorMath.Epsilon;

        fitter.Cover(0, 1, Accuracy);

        fitter.Jitter.Should().BeInRange(rounding / 2, 10 * rounding);
    }

    private static WeightFitter Fitter(params Func<double, double>[] weights) =>
        new(Runs.WithSource(weights[0]), weights, span: 1);

    /// <summary>Covers step after step, and returns where the first one that meets a break ends.</summary>
    private static double EndOfBreak(Func<double, double> weight)
    {
        WeightFitter fitter = Fitter(weight);
        double time = 0;
        while (time < 1 && !fitter.EndedAtBreak)
        {
            LoadPiece last = fitter.Cover(time, 1 - time, Accuracy)[^1];
            time += last.Start + last.Size;
        }

        return time;
    }

    private static double LargestError(LoadPiece[] pieces, int index, Func<double, double> weight)
    {
        IEnumerable<double> errors =
            from piece in pieces
            from fraction in Enumerable.Range(0, 21).Select(k => k / 20.0)
            select Taylor(piece.Derivatives[index], fraction) - weight(piece.Start + (fraction * piece.Size));
        return errors.Max(Math.Abs);
    }

    private static double Taylor(double[] derivatives, double s) =>
        derivatives.Select((value, k) => value * Math.Pow(s, k) / MathNet.Numerics.SpecialFunctions.Factorial(k)).Sum();
}
