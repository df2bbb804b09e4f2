using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

// How a coefficient remembers the parameters that it was made from.
public partial class Coefficient
{
    // Makes it again from other operands. Only one with parameters has them.
    private (Coefficient[] Operands, Func<Coefficient[], Coefficient> Make)? _recipe;

    private protected Coefficient(double value)
        : this([new(value)]) { }

    /// <summary>Those that it was made from.</summary>
    internal Parameter[] Parameters { get; private protected set; } = [];

    /// <summary>
    /// Whether a parameter passes through a function, which may bend on a scale far finer than its own.
    /// </summary>
    internal bool BendsParameters { get; private set; }

    private Delegate[] InitialFunctions =>
        [
            new Func<double, double>(AsInitial),
            new Func<double, double, double>(AsInitial),
            new Func<double, double, double, double>(AsInitial),
        ];

    /// <summary>The same as the other <c>Layered</c>, for layers that are coefficients, such as parameters.</summary>
    [OverloadResolutionPriority(-1)]
    public static Coefficient Layered(IReadOnlyList<double> edges, IReadOnlyList<Coefficient> values) =>
        Weighted(values, unit => Layered(edges, unit));

    /// <summary>The same as the other <c>Table</c>, for rows that are coefficients, such as parameters.</summary>
    [OverloadResolutionPriority(-1)]
    public static Coefficient Table(
        Coefficient argument,
        IReadOnlyList<double> points,
        IReadOnlyList<Coefficient> values
    ) => Weighted(values, unit => Table(argument, points, unit));

    /// <summary>
    /// Its value at t = 0. Write <c>Initial = coefficient.AsInitial</c>, with no lambda around it, for initial values
    /// that have parameters.
    /// </summary>
    public double AsInitial(double x) => ValueAt(x, 0);

    /// <inheritdoc cref="AsInitial(double)"/>
    public double AsInitial(double x, double y) => ValueAt(x, y, 0);

    /// <inheritdoc cref="AsInitial(double)"/>
    public double AsInitial(double x, double y, double z) => ValueAt(x, y, z, 0);

    /// <summary>The coefficient whose <c>AsInitial</c> a function is, if any.</summary>
    internal static Coefficient? Behind(Delegate initial) =>
        initial.Target is Coefficient own && own.InitialFunctions.Contains(initial) ? own : null;

    /// <summary>Itself made again, with the operands that a map gives for its own.</summary>
    internal Coefficient Remade(Func<Coefficient, Coefficient> map) =>
        _recipe is var (operands, make) ? make(Array.ConvertAll(operands, operand => map(operand))) : this;

    /// <summary>Itself as it is at one time, for all times.</summary>
    internal Coefficient FrozenAt(double t)
    {
        if (Dependence == TimeDependence.Constant)
        {
            return this;
        }

        if (Formula is not null)
        {
            return FromFormula(
                Formula.Map(leaf => leaf is Datum datum ? datum.Coefficient.FrozenAt(t).AsFormula() : leaf)
            );
        }

        IEnumerable<CoefficientTerm> terms = Terms.Select(term =>
            term with
            {
                Scale = term.Scale * term.TimeAt(t),
                Time = null,
            }
        );
        CoefficientTerm[] general = Remainder is null
            ? []
            :
            [
                Dimensions == 1
                    ? new(1, Space: x => Remainder(x, t))
                    : new(1, Field: point => PointRemainder!(point, t)),
            ];
        return new([.. terms, .. general]) { Dimensions = Dimensions, RegionLists = RegionLists };
    }

    /// <summary>The sum of each value times the function that has 1 in its place, and 0 in the others.</summary>
    private static Coefficient Weighted(IReadOnlyList<Coefficient> values, Func<double[], Coefficient> functionOf)
    {
        Coefficient[] all = Require.NoNulls(values, nameof(values));
        Require.AtLeast(all.Length, 1, "values.Count");
        return all.Select((value, place) => value * functionOf([.. all.Select((_, other) => other == place ? 1.0 : 0)]))
            .Aggregate((sum, part) => sum + part);
    }

    /// <summary>The same as <see cref="Traced"/> for an operation that is no sum, product or quotient.</summary>
    private static Coefficient Bent(Func<Coefficient[], Coefficient> make, params Coefficient[] operands)
    {
        Coefficient result = Traced(make, operands);
        if (result._recipe is not null)
        {
            result.BendsParameters = true;
            result._recipe = (operands, others => Bent(make, others));
        }

        return result;
    }

    /// <summary>Carries out an operation, and keeps its recipe if an operand has parameters.</summary>
    private static Coefficient Traced(Func<Coefficient[], Coefficient> make, params Coefficient[] operands)
    {
        Coefficient result = make(operands);
        if (Array.TrueForAll(operands, operand => operand.Parameters.Length == 0))
        {
            return result;
        }

        // The result may be an object that others hold too.
        var traced = (Coefficient)result.MemberwiseClone();
        traced.Parameters = [.. operands.SelectMany(operand => operand.Parameters).Distinct()];
        traced.BendsParameters = Array.Exists(operands, operand => operand.BendsParameters);
        traced._recipe = (operands, others => Traced(make, others));
        return traced;
    }
}
