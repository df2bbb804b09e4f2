using System.Numerics.Tensors;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// The values that a property of an equation may take: finite ones, and for some properties none below zero.
/// </summary>
/// <param name="Name">The property.</param>
/// <param name="IsSigned">Whether it may be negative.</param>
/// <param name="Part">The part of the property that is meant, as the start of a sentence.</param>
internal readonly record struct DataRule(string Name, bool IsSigned = true, string Part = "")
{
    public bool Allows(double value) => double.IsFinite(value) && (IsSigned || value >= 0);

    /// <summary>Returns a value at a position on a line, if it is allowed.</summary>
    public double Check(double value, double? x, double? t) =>
        Allows(value) ? value : throw Failure(value, x is null ? null : Invariant($"x = {x}"), t);

    public void Check(ReadOnlySpan<double> values, ISites sites, double? t)
    {
        int bad = VectorMath.IndexOfNonFinite(values);
        if (bad < 0 && !IsSigned && TensorPrimitives.Min(values) < 0)
        {
            bad = TensorPrimitives.IndexOfMin(values);
        }

        if (bad >= 0)
        {
            throw Failure(values[bad], sites.Place(bad), t);
        }
    }

    /// <summary>The same for a property that has a bad value because of what the solution is.</summary>
    public StepFailureException OutsideDomain(double value, string position, double? t, double solution) =>
        StepFailureException.OutsideDomain(
            Invariant($"{Failure(value, position, t).Message} The solution there is {solution:G6}."),
            Name
        );

    public StepFailureException Failure(double value, string? position, double? t)
    {
        string place = position is null ? "" : $" at {position}";
        string separator = position is null ? " at" : ",";
        string time = t is null ? "" : Invariant($"{separator} t = {Segment.Shown(t.Value)}");
        string rule = IsSigned ? "finite" : "finite and not negative";
        string message = Invariant($"{Part}{Name} must be {rule}, but is {value}{place}{time}.");
        return new StepFailureException(FailureCause.InvalidData, message) { ParameterName = Name };
    }
}
