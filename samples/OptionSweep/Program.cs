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
int cores = Environment.ProcessorCount;

// The first sweep also warms up the compiler.
Greeks[] ours = Price(cores);
Greeks[] exact = [.. calls.Select(call => call.ByFormula())];
PrintSomeCalls();
PrintLargestErrors();
PrintSpeedUp();

Greeks[] Price(int threads)
{
    var results = Sweep.Run(calls, (call, token) => call.ByDiffusion(token), maxThreads: threads);
    return [.. results.Select(result => result.Value)];
}

void PrintSomeCalls()
{
    Console.WriteLine("Strike  Vol.  Expiry      Price   formula     Delta  formula      Gamma  formula");
    for (int i = 11; i < calls.Length; i += 125)
    {
        Console.Write($"{calls[i].Strike, 6}  {calls[i].Volatility:F2}  {calls[i].Expiry, 6:F1}");
        Console.Write($"  {ours[i].Price, 9:F4} {exact[i].Price, 9:F4}");
        Console.Write($"  {ours[i].Delta, 8:F5} {exact[i].Delta, 8:F5}");
        Console.WriteLine($"  {ours[i].Gamma, 9:F6} {exact[i].Gamma:F6}");
    }
}

void PrintLargestErrors()
{
    double price = LargestError(greeks => greeks.Price);
    double delta = LargestError(greeks => greeks.Delta);
    double gamma = LargestError(greeks => greeks.Gamma);
    Console.WriteLine($"Largest errors: price {price:0.0e0}, delta {delta:0.0e0}, gamma {gamma:0.0e0}");
}

double LargestError(Func<Greeks, double> part) => ours.Zip(exact, (a, b) => Math.Abs(part(a) - part(b))).Max();

void PrintSpeedUp()
{
    double serial = double.PositiveInfinity;
    double parallel = double.PositiveInfinity;
    for (int round = 0; round < 3; round++)
    {
        serial = Math.Min(serial, Seconds(threads: 1));
        parallel = Math.Min(parallel, Seconds(threads: cores));
    }

    Console.Write($"{calls.Length} calls take {serial:F2} s on one core and {parallel:F2} s on {cores}: ");
    Console.WriteLine($"{serial / parallel:F2} times faster.");
}

double Seconds(int threads)
{
    long start = Stopwatch.GetTimestamp();
    Price(threads);
    return Stopwatch.GetElapsedTime(start).TotalSeconds;
}
