namespace AdaptiveTimeStepping;

/// <summary>The unit of a solution that is a temperature. Radiation needs to know where absolute zero is.</summary>
public enum TemperatureScale
{
    /// <summary>Absolute zero is 0.</summary>
    Kelvin,

    /// <summary>Absolute zero is −273.15.</summary>
    Celsius,
}
