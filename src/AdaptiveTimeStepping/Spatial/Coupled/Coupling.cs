using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// A term that ties two fields of a coupled system, which are numbered from 0. Its coefficient may depend on the
/// fields, through <see cref="Coefficient.Field"/>. It is immutable.
/// </summary>
public sealed class Coupling
{
    private Coupling(Coefficient coefficient, DataRule rule, CouplingBlock[] blocks, bool isDiffusion = false)
    {
        if (coefficient.AsFormula().Variables.Any(variable => variable.Field == Variable.OwnField))
        {
            throw new ArgumentException(
                $"{rule.Part}{rule.Name} must say which field it depends on. "
                    + "Use Coefficient.Field in place of Solution.",
                rule.Name
            );
        }

        Data = new NamedCoefficient(coefficient, rule);
        Blocks = blocks;
        IsDiffusion = isDiffusion;
    }

    internal NamedCoefficient Data { get; }

    internal CouplingBlock[] Blocks { get; }

    internal bool IsDiffusion { get; }

    /// <summary>
    /// <paramref name="field"/> loses <paramref name="rate"/> times the value of <paramref name="other"/>, per unit
    /// volume and time. As with <see cref="Diffusion1D.Reaction"/>, a negative rate is a gain. The other field is not
    /// affected.
    /// </summary>
    public static Coupling Reaction(int field, int other, Coefficient rate)
    {
        DataRule rule = Describe("rate of the reaction", field, other, isSigned: true);
        return new(Require.NotNull(rate), rule, [new(field, other, 1)]);
    }

    /// <summary>
    /// What <paramref name="from"/> loses, <paramref name="rate"/> times its own value, <paramref name="to"/> gains.
    /// The rate must not be negative.
    /// </summary>
    public static Coupling Conversion(int from, int to, Coefficient rate)
    {
        DataRule rule = Describe("rate of the conversion", from, to, isSigned: false);
        return new(Require.NotNull(rate), rule, [new(from, from, 1), new(to, from, -1)]);
    }

    /// <summary>
    /// <paramref name="rate"/> times the difference of two fields passes from the higher to the lower. The rate must
    /// not be negative.
    /// </summary>
    public static Coupling Exchange(int first, int second, Coefficient rate)
    {
        DataRule rule = Describe("rate of the exchange", first, second, isSigned: false);
        CouplingBlock[] blocks =
        [
            new(first, first, 1),
            new(first, second, -1),
            new(second, second, 1),
            new(second, first, -1),
        ];
        return new(Require.NotNull(rate), rule, blocks);
    }

    /// <summary>
    /// The flux of <paramref name="field"/> gains −<paramref name="conductivity"/> times the gradient of
    /// <paramref name="other"/>. The conductivity is sampled in the middle of each cell, and may have either sign.
    /// </summary>
    public static Coupling CrossDiffusion(int field, int other, Coefficient conductivity)
    {
        DataRule rule = Describe("conductivity of the cross-diffusion", field, other, isSigned: true);
        return new(Require.NotNull(conductivity), rule, [new(field, other, 1)], isDiffusion: true);
    }

    internal Coupling Map(DataMap map) => new(map.Of(Data.Coefficient), Data.Rule, Blocks, IsDiffusion);

    /// <summary>Whether it adds to the equation of a field.</summary>
    internal bool Enters(int field) => Array.Exists(Blocks, block => block.Field == field);

    /// <summary>Whether it adds to the flux of a field.</summary>
    internal bool Moves(int field) => IsDiffusion && Enters(field);

    /// <summary>Its blocks as formulas, which serve whether or not it is linear.</summary>
    internal IEnumerable<NonlinearTerm> ToFormulas(int dimensions) =>
        from block in Blocks
        let term = -block.Sign * Data.Coefficient.AsFormula() * new Variable(block.Other, IsDiffusion)
        from axis in Enumerable.Range(0, IsDiffusion ? dimensions : 1)
        select new NonlinearTerm(block.Field, term, [Data])
        {
            Region = IsDiffusion ? null : Region.Interior,
            Axis = axis,
        };

    /// <summary>The form whose matrix A is each of its blocks, but for the sign.</summary>
    internal WeakForm ToForm(int dimensions)
    {
        var form = new WeakForm(dimensions, boundaries: []);
        if (!IsDiffusion)
        {
            form.AddReaction(Region.Interior, Data);
            return form;
        }

        for (int axis = 0; axis < dimensions; axis++)
        {
            form.AddTransport(axis, Transport.None with { Conductivity = Data });
        }

        return form;
    }

    private static DataRule Describe(
        string what,
        int first,
        int second,
        bool isSigned,
        [CallerArgumentExpression(nameof(first))] string firstName = "",
        [CallerArgumentExpression(nameof(second))] string secondName = ""
    )
    {
        Require.AtLeast(first, 0, firstName);
        Require.AtLeast(second, 0, secondName);
        if (first == second)
        {
            throw Require.OutOfRange(secondName, second, $"different from {firstName}");
        }

        string part = Invariant($"The {what} ({first}, {second}) in ");
        return new DataRule(nameof(CoupledDiffusion1D.Couplings), isSigned, part);
    }
}
