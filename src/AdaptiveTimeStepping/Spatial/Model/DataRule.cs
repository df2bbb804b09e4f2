using System.Numerics.Tensors;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>The values that a property of an equation may take: finite ones, and for some properties none below zero.</summary>
/// <param name="Name">The property.</param>
/// <param name="IsSigned">Whether it may be negative.</param>
/// <param name="Part">The part of the property that is meant, as the start of a sentence.</param>
internal readonly record struct DataRule(string Name, bool IsSigned = true, string Part = "")
{
    public double Check(double value, double? x, double? t) =>
        double.IsFinite(value) && (IsSigned || value >= 0) ? value : throw Failure(value, x, t);

    public void Check(ReadOnlySpan<double> values, ISampler sites, double? t)
    {
        int bad = VectorMath.IndexOfNonFinite(values);
        if (bad >= 0 || (!IsSigned && TensorPrimitives.Min(values) < 0))
        {
            bad = bad >= 0 ? bad : TensorPrimitives.IndexOfMin(values);
            throw FailureAt(values[bad], sites.Place(bad), t);
        }
    }

    public StepFailureException Failure(double value, double? x, double? t) =>
        FailureAt(value, x is null ? null : Invariant($"x = {x}"), t);

    public StepFailureException FailureAt(double value, string? position, double? t)
    {
        string place = position is null ? "" : $" at {position}",
            time = t is null ? "" : Invariant($"{(position is null ? " at" : ",")} t = {t}");
        string rule = IsSigned ? "finite" : "finite and not negative";
        return new StepFailureException(
            FailureCause.InvalidData,
            Invariant($"{Part}{Name} must be {rule}, but is {value}{place}{time}.")
        )
        {
            ParameterName = Name,
        };
    }
}
