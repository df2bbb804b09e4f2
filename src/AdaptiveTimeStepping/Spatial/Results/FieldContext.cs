namespace AdaptiveTimeStepping;

/// <summary>The place of one field among all those of a run, for reading its results.</summary>
/// <param name="Index">Its number.</param>
/// <param name="Couplings">Those that enter its equation.</param>
/// <param name="All">The history of every field; empty if it is alone.</param>
internal sealed record FieldContext(int Index, Coupling[] Couplings, StateHistory[] All)
{
    public static FieldContext Alone { get; } = new(0, [], []);

    public int Count => Math.Max(All.Length, 1);

    public bool IsOwn(int field) => field == Variable.OwnField || field == Index;

    /// <summary>What the couplings bring to this field.</summary>
    public IEnumerable<NonlinearTerm> CouplingTerms(int dimensions) =>
        Couplings.SelectMany(coupling => coupling.ToFormulas(dimensions)).Where(term => term.Field == Index);

    /// <summary>
    /// The conductivities by which gradients drive its flux along an axis, beside its own along that axis.
    /// </summary>
    public IEnumerable<(Coefficient Conductivity, int Field, int Axis)> CrossFluxes(WeakForm form, int axis)
    {
        IEnumerable<int> otherAxes = Enumerable
            .Range(0, form.Transports.Length)
            .Where(other => other != axis && form.Tensor is not null);
        return otherAxes
            .Select(other => (form.Tensor!.Between(axis, other), Index, other))
            .Concat(
                Couplings
                    .Where(coupling => coupling.IsDiffusion)
                    .Select(coupling => (coupling.Data.Coefficient, coupling.Blocks[0].Other, axis))
            );
    }
}
