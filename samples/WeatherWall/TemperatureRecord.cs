using MathNet.Numerics.Integration;
using static WeatherWall.Weather;

namespace WeatherWall;

/// <summary>
/// Integrates the temperatures of the room and the outer face by Gauss's rule in each hour. It uses each output as it
/// comes, so the run need keep none.
/// </summary>
internal sealed class TemperatureRecord
{
    private readonly GaussLegendreRule _rule = new(0, Hour, order: 4);
    private int _outputsSeen;

    /// <summary>The integral of the outer face's temperature over the time so far.</summary>
    public double FaceIntegral { get; private set; }

    /// <summary>The room's mean on each day of the first year.</summary>
    public double[] RoomMeans { get; } = new double[DaysInYear];

    /// <summary>The outer face's mean on each day of the first year.</summary>
    public double[] FaceMeans { get; } = new double[DaysInYear];

    /// <summary>
    /// The times at which <see cref="Add"/> must be called: the Gauss points between the hours given.
    /// </summary>
    public double[] OutputTimes(double[] hours)
    {
        double[] times = new double[(hours.Length - 1) * _rule.Order];
        for (int i = 0; i < times.Length; i++)
        {
            (int hour, int point) = Math.DivRem(i, _rule.Order);
            times[i] = hours[hour] + _rule.GetAbscissa(point);
        }

        return times;
    }

    public void Add(double time, double room, double face)
    {
        double weight = _rule.GetWeight(_outputsSeen % _rule.Order);
        _outputsSeen++;
        FaceIntegral += weight * face;
        if (time < Year)
        {
            int day = (int)(time / Day);
            RoomMeans[day] += weight * room / Day;
            FaceMeans[day] += weight * face / Day;
        }
    }
}
