using System.Diagnostics;
using System.Globalization;
using Heston;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>The Heston sample beside QuantLib's finite-difference engine, at equal error.</summary>
/// <remarks>
/// Each side climbs ladders of finer and finer grids, and is timed on the first rung from which the error stays within
/// the goal. That leaves out a coarse grid whose errors happen to cancel.
/// </remarks>
internal static class HestonReport
{
    private const string Python = "/usr/bin/python3";
    private const int RungsThatMustHold = 3;
    private const int Repeats = 5;
    private const int Turns = 7;
    private const int LeastVarianceCells = 6;

    // In seconds. A run that takes longer is timed once, and a ladder is left where it passes the second.
    private const double LongestToRepeat = 0.3;
    private const double Longest = 4;

    // The tolerance is a share of the larger prices, and those out of the money are ten times smaller.
    private const double DefaultTolerance = Goal / 10;

    // The relative error of every price.
    private const double Goal = 1e-3;

    // Half of the last digit of the published American prices.
    private const double PublishedRounding = 5e-5;

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(3);

    // The cells along the share.
    private static readonly int[] Rungs = [24, 28, 32, 40, 48, 56, 68, 80, 96, 112, 136, 160, 192, 232, 280, 336];

    // The ladders: the steps in time and in the variance, for each cell along the share. Both sides have the same.
    private static readonly double[] TimeShares = [0.125, 0.25, 0.5, 1];
    private static readonly double[] VarianceShares = [0.125, 0.25];

    public static void Run()
    {
        HestonPut european = HestonPut.European;
        Table.Header("Put", "Method", "Grid", "ms", "QuantLib's grid", "Its ms", "Ratio");
        Compare("European, five spots", european);
        Compare(
            "European, at the strike",
            european with
            {
                Known = Array.FindAll(european.Known, known => known.Spot == european.Strike),
            }
        );
        Compare("American, five spots", HestonPut.American);
    }

    private static void Compare(string name, HestonPut put)
    {
        Size peer = Fastest(put, TimeShares, size => OfQuantLib(put, size)).Size;
        Print("Two grids, extrapolated", TimeShares, size =>
            put.ExtrapolatedPrices(size.Shares, size.Variances, size.Steps)
        );
        Print("One grid", TimeShares, size =>
            put.Prices(put.Equation(size.Shares, size.Variances), put.InSteps(size.Steps))
        );
        Print("One grid, default method", [0], size =>
            put.Prices(put.Equation(size.Shares, size.Variances), new() { RelativeTolerance = DefaultTolerance })
        );

        void Print(string method, double[] timeShares, Func<Size, Func<double, double>> prices)
        {
            var least = new Size(Rungs[0], LeastVarianceCells, Rungs[0]);
            for (var clock = Stopwatch.StartNew(); clock.Elapsed < WarmUp; )
            {
                Own(put, least, prices);
            }

            Size own = Fastest(put, timeShares, size => Own(put, size, prices)).Size;

            // The machine's speed drifts, so the two winners are timed again in turns.
            (double Own, double Peer)[] turns =
            [
                .. Enumerable
                    .Range(0, Turns)
                    .Select(_ => (Own(put, own, prices).Seconds, OfQuantLib(put, peer).Seconds)),
            ];
            (double ours, double theirs) = (turns.Min(turn => turn.Own), turns.Min(turn => turn.Peer));
            Table.Row(
                name,
                method,
                $"{own}",
                $"{1000 * ours:F1}",
                $"{peer}",
                $"{1000 * theirs:F1}",
                $"{theirs / ours:F2}"
            );
        }
    }

    private static Result Fastest(HestonPut put, double[] timeShares, Func<Size, Result> price)
    {
        Result? best = null;
        foreach (
            (double time, double variance) in timeShares
                .Reverse()
                .SelectMany(_ => VarianceShares, (time, variance) => (time, variance))
        )
        {
            IEnumerable<Size> ladder = Rungs.Select(cells => new Size(
                cells,
                Math.Max(Even(variance * cells), LeastVarianceCells),
                Even(time * cells)
            ));
            best = FirstThatHolds(put, ladder.Select(price), best?.Seconds ?? Longest) ?? best;
        }

        return best ?? throw new InvalidOperationException("No ladder reaches the goal in time.");

        static int Even(double count) => 2 * (int)Math.Round(count / 2);
    }

    /// <summary>Null if there is none that beats a time.</summary>
    private static Result? FirstThatHolds(HestonPut put, IEnumerable<Result> ladder, double secondsToBeat)
    {
        List<Result> holding = [];
        foreach (Result result in ladder)
        {
            double rounding = put.IsAmerican ? PublishedRounding : 0;
            bool isWithin = put
                .Known.Zip(result.Prices)
                .All(at => Math.Abs(at.Second - at.First.Price) <= rounding + (Goal * at.First.Price));
            holding = isWithin ? [.. holding, result] : [];
            if (holding.FirstOrDefault(result).Seconds >= secondsToBeat)
            {
                return null;
            }

            if (holding.Count == RungsThatMustHold)
            {
                return holding[0];
            }
        }

        return null;
    }

    private static Result Own(HestonPut put, Size size, Func<Size, Func<double, double>> pricesOf)
    {
        var result = new Result(size, double.PositiveInfinity, []);
        for (int run = 0; run < Repeats && (run == 0 || result.Seconds < LongestToRepeat); run++)
        {
            var clock = Stopwatch.StartNew();
            double[] prices = [.. put.Known.Select(known => known.Spot).Select(pricesOf(size))];
            result = result with { Seconds = Math.Min(result.Seconds, clock.Elapsed.TotalSeconds), Prices = prices };
        }

        return result;
    }

    private static Result OfQuantLib(HestonPut put, Size size)
    {
        double[] grid = [size.Steps, size.Shares, size.Variances];
        double[] model =
        [
            put.Strike,
            put.Years,
            put.Rate,
            put.Yield,
            put.Variance,
            put.Reversion,
            put.MeanVariance,
            put.VolOfVariance,
            put.Correlation,
        ];
        IEnumerable<string> numbers = model
            .Concat(grid)
            .Concat(put.Known.Select(known => known.Spot))
            .Select(number => $"{number}");
        string script = Path.Combine(AppContext.BaseDirectory, "peers", "heston.py");
        string output = ChildProcess.Output([Python, script, put.IsAmerican ? "american" : "european", .. numbers])
            ?? throw new InvalidOperationException("QuantLib did not run. On Debian, install quantlib-python.");
        double[] printed = Array.ConvertAll(output.Split(' '), number =>
            double.Parse(number, CultureInfo.InvariantCulture)
        );
        return new Result(size, printed[0], printed[1..]);
    }

    private sealed record Size(int Shares, int Variances, int Steps)
    {
        public override string ToString() => $"{Shares} × {Variances}" + (Steps > 0 ? $", {Steps} steps" : "");
    }

    private sealed record Result(Size Size, double Seconds, double[] Prices);
}
