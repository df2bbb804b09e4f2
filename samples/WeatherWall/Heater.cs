namespace WeatherWall;

/// <summary>A heater that is switched during the run, and the energy that it has supplied.</summary>
internal sealed class Heater
{
    private double _lastSwitch;

    /// <summary>In W/m².</summary>
    public double Power { get; private set; }

    /// <summary>In J/m², up to the last switch.</summary>
    public double Supplied { get; private set; }

    public void Switch(double time, double power)
    {
        Supplied += Power * (time - _lastSwitch);
        _lastSwitch = time;
        Power = power;
    }
}
