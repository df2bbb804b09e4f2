using AdaptiveTimeStepping;

namespace WeatherWall;

/// <summary>
/// Writes each tenth of the run as it is reached. Unlike <see cref="Progress{T}"/>, it does so at once and in order.
/// </summary>
internal sealed class ProgressLine : IProgress<SolverProgress>
{
    private int _tenths;

    public void Report(SolverProgress value)
    {
        while (_tenths + 1 <= 10 * value.Fraction)
        {
            _tenths++;
            string separator = _tenths == 10 ? Environment.NewLine : " ";
            Console.Error.Write($"{10 * _tenths}%{separator}");
        }
    }
}
