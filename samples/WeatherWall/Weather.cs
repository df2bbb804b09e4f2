using AdaptiveTimeStepping;

namespace WeatherWall;

/// <summary>Made-up hourly air temperatures of a temperate place, in °C, from New Year on.</summary>
internal sealed class Weather
{
    public const int DaysInYear = 365;
    public const double Hour = 3600;
    public const double Day = 24 * Hour;
    public const double Year = DaysInYear * Day;

    public Weather(int years)
    {
        Hours = [.. Enumerable.Range(0, (years * DaysInYear * 24) + 1).Select(hour => hour * Hour)];
        Temperatures = new double[Hours.Length];

        // Warm and cold spells are a random walk that forgets its past in about a hundred hours.
        var random = new Random(1);
        double spell = 0;
        for (int i = 0; i < Hours.Length; i++)
        {
            spell = (0.99 * spell) + (1.5 * (random.NextDouble() - 0.5));
            Temperatures[i] = Climate(Hours[i]) + spell;
        }
    }

    /// <summary>The time of each full hour, in seconds.</summary>
    public double[] Hours { get; }

    public double[] Temperatures { get; }

    public TimeSeries Air => TimeSeries.Linear(Hours, Temperatures);

    /// <summary>The integral of <see cref="Air"/> over time, for which the trapezoidal rule is exact.</summary>
    public double Integral => Hour * (Temperatures.Sum() - ((Temperatures[0] + Temperatures[^1]) / 2));

    // It is coldest 20 days into the year, and at three in the morning.
    private static double Climate(double t)
    {
        const double Mean = 9;
        double season = -9 * double.CosPi(2 * (t - (20 * Day)) / Year);
        double timeOfDay = -4 * double.CosPi(2 * (t - (3 * Hour)) / Day);
        return Mean + season + timeOfDay;
    }
}
