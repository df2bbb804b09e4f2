using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>A linear term that ties two fields of a <see cref="CoupledDiffusion1D"/>, which are numbered from 0. It is immutable.</summary>
public sealed class Coupling
{
    private Coupling(Coefficient coefficient, DataRule rule, CouplingBlock[] blocks, bool isDiffusion = false) =>
        (Coefficient, Rule, Blocks, IsDiffusion) = (coefficient, rule, blocks, isDiffusion);

    internal Coefficient Coefficient { get; }

    internal DataRule Rule { get; }

    internal CouplingBlock[] Blocks { get; }

    internal bool IsDiffusion { get; }

    /// <summary>
    /// <paramref name="field"/> loses <paramref name="rate"/> times the value of <paramref name="other"/>, per unit volume and time.
    /// As with <see cref="Diffusion1D.Reaction"/>, a negative rate is a gain. The other field is not affected.
    /// </summary>
    public static Coupling Reaction(int field, int other, Coefficient rate)
    {
        DataRule rule = Describe(
            "rate of the reaction",
            (field, nameof(field)),
            (other, nameof(other)),
            isSigned: true
        );
        return new(Require.NotNull(rate), rule, [new(field, other, 1)]);
    }

    /// <summary>What <paramref name="from"/> loses, <paramref name="rate"/> times its own value, <paramref name="to"/> gains. The rate must not be negative.</summary>
    public static Coupling Conversion(int from, int to, Coefficient rate)
    {
        DataRule rule = Describe("rate of the conversion", (from, nameof(from)), (to, nameof(to)), isSigned: false);
        return new(Require.NotNull(rate), rule, [new(from, from, 1), new(to, from, -1)]);
    }

    /// <summary><paramref name="rate"/> times the difference of two fields passes from the higher to the lower. The rate must not be negative.</summary>
    public static Coupling Exchange(int first, int second, Coefficient rate)
    {
        DataRule rule = Describe(
            "rate of the exchange",
            (first, nameof(first)),
            (second, nameof(second)),
            isSigned: false
        );
        return new(
            Require.NotNull(rate),
            rule,
            [new(first, first, 1), new(first, second, -1), new(second, second, 1), new(second, first, -1)]
        );
    }

    /// <summary>
    /// The flux of <paramref name="field"/> gains −<paramref name="conductivity"/> times the gradient of <paramref name="other"/>.
    /// The conductivity is sampled in the middle of each cell, and may have either sign.
    /// </summary>
    public static Coupling CrossDiffusion(int field, int other, Coefficient conductivity)
    {
        DataRule rule = Describe(
            "conductivity of the cross-diffusion",
            (field, nameof(field)),
            (other, nameof(other)),
            isSigned: true
        );
        return new(Require.NotNull(conductivity), rule, [new(field, other, 1)], isDiffusion: true);
    }

    /// <summary>Whether it adds to the flux of a field.</summary>
    internal bool Moves(int field) => IsDiffusion && Blocks[0].Field == field;

    private static DataRule Describe(
        string what,
        (int Index, string Name) first,
        (int Index, string Name) second,
        bool isSigned
    ) =>
        Require.AtLeast(first.Index, 0, first.Name) != Require.AtLeast(second.Index, 0, second.Name)
            ? new DataRule(
                nameof(CoupledDiffusion1D.Couplings),
                isSigned,
                Invariant($"The {what} ({first.Index}, {second.Index}) in ")
            )
            : throw Require.OutOfRange(second.Name, second.Index, $"different from {first.Name}");
}

/// <summary>A coupling enters the rows of <paramref name="Field"/> and the columns of <paramref name="Other"/> in A, times <paramref name="Sign"/>.</summary>
internal readonly record struct CouplingBlock(int Field, int Other, double Sign);
