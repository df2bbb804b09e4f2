using AdaptiveTimeStepping;

namespace WeatherWall;

/// <summary>Made-up hourly air temperatures of a temperate place, in °C, from New Year on.</summary>
internal sealed class Weather
{
    public const double Hour = 3600;
    public const double Day = 24 * Hour;
    public const double Year = 365 * Day;

    public Weather(int years)
    {
        var random = new Random(1);
        double spell = 0;
        Hours = [.. Enumerable.Range(0, (years * 365 * 24) + 1).Select(hour => hour * Hour)];
        Temperatures = Array.ConvertAll(Hours, t =>
        {
            spell = (0.99 * spell) + (1.5 * (random.NextDouble() - 0.5));
            return 9
                - (9 * double.CosPi(2 * (t - (20 * Day)) / Year))
                - (4 * double.CosPi(2 * (t - (3 * Hour)) / Day))
                + spell;
        });
    }

    public double[] Hours { get; }

    public double[] Temperatures { get; }

    public TimeSeries Air => TimeSeries.Linear(Hours, Temperatures);

    /// <summary>The integral of <see cref="Air"/> over time, for which the trapezoidal rule is exact.</summary>
    public double Integral => Hour * (Temperatures.Sum() - ((Temperatures[0] + Temperatures[^1]) / 2));
}
