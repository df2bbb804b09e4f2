namespace AdaptiveTimeStepping.Tests;

/// <summary>Seeded random choices. The order in which they are drawn defines a problem.</summary>
internal sealed class Draws(int seed)
{
    private readonly Random _random = new(seed);

    public bool Chance(double probability) => _random.NextDouble() < probability;

    /// <summary>A whole number from the first up to, but not including, the second.</summary>
    public int Next(int least, int end) => _random.Next(least, end);

    public double Uniform(double low, double high) => double.Lerp(low, high, _random.NextDouble());

    public double LogUniform(double low, double high) => Math.Exp(Uniform(Math.Log(low), Math.Log(high)));

    public T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    /// <summary>A function on (0, 1) of about the given size: flat, smooth, a box or noise.</summary>
    public Func<double, double> Profile(double size)
    {
        double from = Uniform(0, 0.6);
        double to = from + Uniform(0.15, 0.4);
        return Pick<Func<double, double>>(
            _ => size,
            x => size * (1.5 + Math.Cos(Math.PI * x)),
            x => x > from && x < to ? size : 0,
            x => size * Math.Sin(1e5 * (x + 0.1) * x)
        );
    }

    /// <summary>The size of a part of the data: often that of the rest, and else far below it.</summary>
    public double Share() => Pick(1, 1, LogUniform(1e-9, 1));
}
