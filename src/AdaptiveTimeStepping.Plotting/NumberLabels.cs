using System.Globalization;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Chooses the significant digits that tell the numbers of an axis or a legend apart.</summary>
internal static class NumberLabels
{
    // With this many digits any double reads back exactly.
    private const int MostDigits = 17;

    // A whole part of up to this many digits, such as a Unix time in milliseconds, needs no exponent.
    private const int LongestWholePart = 15;

    // A tick's label may be off by this share of the gap between ticks, which is less than a pixel.
    private const double TickShare = 0.01;

    // A legend's label may be off by this share of the span. Four digits do that for any span that starts at zero.
    private const double SpanShare = 1e-3;

    /// <summary>The digits, no fewer than the usual ones, with which each label gives the place of its tick.</summary>
    public static int DigitsForTicks(IList<double> ticks, int usual)
    {
        double[] gaps = [.. ticks.Zip(ticks.Skip(1), (tick, next) => Math.Abs(next - tick))];
        return LeastDigits(ticks, usual, digits => Enumerable.Range(0, ticks.Count).All(i => IsInPlace(i, digits)));

        // The gaps of a logarithmic axis differ, so each tick has its own. A lone tick has only zero beside it.
        bool IsInPlace(int i, int digits)
        {
            double gap = gaps.Length == 0 ? Math.Abs(ticks[i]) : gaps[Math.Min(i, gaps.Length - 1)];
            return Math.Abs(Rounded(ticks[i], digits) - ticks[i]) <= TickShare * gap;
        }
    }

    /// <summary>Labels that differ wherever the values do, and that place each within a span of this length.</summary>
    public static string[] Within(double span, double[] values, int usualDigits)
    {
        double[] distinct = [.. values.Distinct()];
        int needed = LeastDigits(distinct, usualDigits, digits => AreDistinct(digits) && AreInPlace(digits));
        return [.. values.Select(value => value.ToString(Invariant($"G{needed}"), CultureInfo.InvariantCulture))];

        bool AreDistinct(int digits) => distinct.DistinctBy(value => Rounded(value, digits)).Count() == distinct.Length;
        bool AreInPlace(int digits) =>
            distinct.All(value => Math.Abs(Rounded(value, digits) - value) <= SpanShare * span);
    }

    private static int LeastDigits(IList<double> values, int usual, Func<int, bool> suffice)
    {
        int digits = usual;
        while (digits < MostDigits && !suffice(digits))
        {
            digits++;
        }

        if (digits == usual)
        {
            return usual;
        }

        // 1700000500 is shorter and plainer than 1.7000005e+09.
        int wholeDigits = (int)Math.Log10(values.Max(Math.Abs)) + 1;
        return wholeDigits <= LongestWholePart ? Math.Max(digits, wholeDigits) : digits;
    }

    private static double Rounded(double value, int digits) =>
        double.Parse(
            value.ToString(Invariant($"G{digits}"), CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture
        );
}
