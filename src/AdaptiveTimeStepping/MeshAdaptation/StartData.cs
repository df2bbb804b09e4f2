using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>The solution at a restart as a function of position, which the next mesh must resolve.</summary>
/// <param name="Function">The value at a position.</param>
/// <param name="Nodal">The same function as nodal values, if it is piecewise linear; otherwise null.</param>
internal sealed record StartData(Func<double, double> Function, MeshValues? Nodal)
{
    public static StartData From(MeshValues values) => new(values.ValueAt, values);

    /// <summary>A function of the user's, which is refused under the given name where it is not finite.</summary>
    public static StartData From(Func<double, double> function, string name) =>
        new(x => Checked(function(x), name, x), Nodal: null);

    public StartData Plus(StartData other) => new(x => Function(x) + other.Function(x), Nodal: null);

    private static double Checked(double value, string name, double x)
    {
        if (double.IsFinite(value))
        {
            return value;
        }

        string message = Invariant($"{name} is {value} at x = {x}.");
        throw new StepFailureException(FailureCause.InvalidData, message) { ParameterName = name };
    }
}
