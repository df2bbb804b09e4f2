namespace AdaptiveTimeStepping.Tests;

/// <summary>The one function of time in a random system.</summary>
internal sealed record Wave(double Frequency, double Phase)
{
    public double At(double t) => Math.Sin((Frequency * t) + Phase);
}
