using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Argument checks. Each catches NaN, and names the parameter and the value.</summary>
internal static class Require
{
    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) ? value : throw OutOfRange(name, value, "finite");

    /// <summary>Refuses what was made from the positions of another equation's unknowns.</summary>
    public static void MadeFor(int? madeFor, int size, string name)
    {
        if ((madeFor ?? size) != size)
        {
            throw new ArgumentException(
                Invariant($"{name} were made for {madeFor} unknowns, but the problem has {size}. ")
                    + "Make them from the equation that is solved.",
                name
            );
        }
    }

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value > 0 && double.IsFinite(value) ? value : throw OutOfRange(name, value, "positive and finite");

    public static double NotNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= 0 && double.IsFinite(value) ? value : throw OutOfRange(name, value, "finite and not negative");

    public static double InRange(
        double value,
        double least,
        double most,
        [CallerArgumentExpression(nameof(value))] string name = ""
    ) => value >= least && value <= most ? value : throw OutOfRange(name, value, Invariant($"from {least} to {most}"));

    public static int InRange(
        int value,
        int least,
        int most,
        [CallerArgumentExpression(nameof(value))] string name = ""
    ) => (int)InRange((double)value, least, most, name);

    public static int AtLeast(int value, int least, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= least ? value : throw OutOfRange(name, value, Invariant($"at least {least}"));

    public static T NotNull<T>(T? value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : class => value ?? throw new ArgumentNullException(name);

    /// <summary>A private copy of a list that has no null in it.</summary>
    public static T[] NoNulls<T>(IReadOnlyList<T>? items, string name)
        where T : class => [.. NotNull(items, name).Select(item => NotNull(item, name))];

    public static void Size(int actual, int expected, string name)
    {
        if (actual != expected)
        {
            throw new ArgumentException(Invariant($"{name} must have size {expected}, but has size {actual}."), name);
        }
    }

    /// <summary>A private copy of <paramref name="values"/>, all of which must be finite.</summary>
    public static double[] FiniteCopy(
        ReadOnlySpan<double> values,
        [CallerArgumentExpression(nameof(values))] string name = ""
    )
    {
        AllFinite(values, name);
        return values.ToArray();
    }

    public static void AllFinite(ReadOnlySpan<double> values, string name)
    {
        int bad = VectorMath.IndexOfNonFinite(values);
        if (bad >= 0)
        {
            throw new ArgumentException(Invariant($"{name} must be finite, but {name}[{bad}] is {values[bad]}."), name);
        }
    }

    /// <summary>A private copy of <paramref name="values"/>, which must be finite and rise strictly.</summary>
    public static double[] Increasing(
        ReadOnlySpan<double> values,
        [CallerArgumentExpression(nameof(values))] string name = ""
    )
    {
        for (int i = 1; i < values.Length; i++)
        {
            if (values[i] <= values[i - 1])
            {
                throw new ArgumentException(
                    Invariant($"{name} must increase, but {name}[{i}] is {values[i]} after {values[i - 1]}."),
                    name
                );
            }
        }

        return FiniteCopy(values, name);
    }

    /// <summary>The error for an argument that breaks a rule, which is worded to follow "must".</summary>
    public static ArgumentException Must(string name, string rule) => new($"{name} must {rule}.", name);

    public static ArgumentOutOfRangeException OutOfRange(string name, double value, string rule) =>
        new(name, Invariant($"{name} must be {rule}, but is {value}."));
}
