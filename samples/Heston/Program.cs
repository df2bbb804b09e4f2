using Heston;
using static System.FormattableString;

// Puts under Heston's model. The equation is in HestonPut.cs, as the textbook has it.
Console.WriteLine("put       spot    price    known");
foreach ((string name, HestonPut put) in new[] { ("European", HestonPut.European), ("American", HestonPut.American) })
{
    Func<double, double> priceAt = put.ExtrapolatedPrices(shareCells: 128, varianceCells: 32, steps: 64);
    foreach ((double spot, double known) in put.Known)
    {
        Console.WriteLine(Invariant($"{name} {spot, 5:F2} {priceAt(spot), 8:F5} {known, 8:F5}"));
    }
}
