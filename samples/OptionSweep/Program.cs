using System.Diagnostics;
using AdaptiveTimeStepping;
using OptionSweep;

// Prices 1,000 European calls on one core and on all, and compares them with the Black–Scholes formula.
EuropeanCall[] calls =
[
    .. from strike in Enumerable.Range(0, 20)
    from volatility in Enumerable.Range(0, 10)
    from expiry in Enumerable.Range(1, 5)
    select new EuropeanCall(80 + (2 * strike), 0.1 + (0.05 * volatility), 0.5 * expiry),
];

// The first sweep also warms up the compiler.
Greeks[] ours = Price(Environment.ProcessorCount),
    exact = [.. calls.Select(call => call.ByFormula())];
Console.WriteLine("Strike  Vol.  Expiry      Price   formula     Delta  formula      Gamma  formula");
for (int i = 11; i < calls.Length; i += 125)
{
    Console.WriteLine(
        $"{calls[i].Strike, 6}  {calls[i].Volatility:F2}  {calls[i].Expiry, 6:F1}  {ours[i].Price, 9:F4} {exact[i].Price, 9:F4}  {ours[i].Delta, 8:F5} {exact[i].Delta, 8:F5}  {ours[i].Gamma, 9:F6} {exact[i].Gamma:F6}"
    );
}

Console.WriteLine(
    $"Largest errors: price {Worst(greeks => greeks.Price):0.0e0}, delta {Worst(greeks => greeks.Delta):0.0e0}, gamma {Worst(greeks => greeks.Gamma):0.0e0}"
);
(double One, double All)[] rounds =
[
    .. Enumerable.Range(0, 3).Select(_ => (Seconds(1), Seconds(Environment.ProcessorCount))),
];
double one = rounds.Min(round => round.One),
    all = rounds.Min(round => round.All);
Console.WriteLine(
    $"{calls.Length} calls take {one:F2} s on one core and {all:F2} s on {Environment.ProcessorCount}: {one / all:F2} times faster."
);

Greeks[] Price(int threads) =>
    [.. Sweep.Run(calls, (call, token) => call.ByDiffusion(token), maxThreads: threads).Select(result => result.Value)];

double Worst(Func<Greeks, double> part) => ours.Zip(exact, (a, b) => Math.Abs(part(a) - part(b))).Max();

double Seconds(int threads)
{
    long start = Stopwatch.GetTimestamp();
    Price(threads);
    return Stopwatch.GetElapsedTime(start).TotalSeconds;
}
