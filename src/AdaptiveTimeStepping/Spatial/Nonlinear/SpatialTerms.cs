using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>All that is nonlinear in the equations of one field or several on any domain.</summary>
internal sealed class SpatialTerms : INonlinearTerms
{
    private readonly Coefficient[] _data;

    /// <exception cref="ArgumentException">The terms do not fit the system, or each other.</exception>
    private SpatialTerms(NonlinearField[] fields, IEnumerable<NonlinearTerm> couplings, double[] initial)
    {
        Fields = fields;
        Gains = [.. fields.SelectMany((field, i) => NonlinearTerm.Of(field.Form, i, field.AllNodes)), .. couplings];
        Capacities = [.. fields.Select(CapacityWithoutEnthalpy).OfType<NonlinearTerm>()];
        NonlinearTerm[] all = [.. Gains, .. Capacities];
        Array.ForEach(all, CheckFieldNumbers);
        Array.ForEach(fields, field => CheckPhaseChange(field.Form));
        (double, double)[] ranges = Array.ConvertAll(fields, field =>
            (field.Indices.Min(i => initial[i]), field.Indices.Max(i => initial[i]))
        );
        Gains = Array.ConvertAll(Gains, term => Poles.Guard(term, ranges));
        bool[] isUsed = NodesUsedBy(all, fields[0].AllNodes);
        UsedNodes = Array.ConvertAll(fields, field => new NodeMap([
            .. field.Places.Zip(isUsed, (place, used) => used ? place : -1),
        ]));
        _data =
        [
            .. all.SelectMany(term => term.Formula.Data),
            .. fields.SelectMany(field => field.Form.Bounds?.Data ?? []),
            .. fields.SelectMany(field => field.Form.Boundaries, (_, part) => part.HeldValue?.Coefficient ?? 0),
        ];
    }

    public NonlinearField[] Fields { get; }

    /// <inheritdoc cref="IFixedDomain.Blocks"/>
    public NodeBlocks? Blocks { get; private init; }

    public int Size => Fields.Sum(own => own.Indices.Length);

    /// <summary>For each field, the places of the nodes that the terms read or add to.</summary>
    public NodeMap[] UsedNodes { get; }

    /// <summary>The terms of N.</summary>
    public NonlinearTerm[] Gains { get; }

    /// <summary>Those of them whose sites the domain supplies.</summary>
    public NonlinearTerm[] GainsOnNodes => Array.FindAll(Gains, term => term.Differences is null);

    /// <summary>The terms of C.</summary>
    public NonlinearTerm[] Capacities { get; }

    public IEnumerable<Func<double, double>> Weights =>
        _data.SelectMany(data => data.Terms, (_, term) => term.Time).OfType<Func<double, double>>().Distinct();

    // A lambda of the time hides what it does with it.
    public bool HasGeneralPart =>
        Array.Exists(_data, data => data.Dependence == TimeDependence.General || data == Coefficient.Time);

    /// <summary>Completes the linear part of a problem, and turns its initial values into a state.</summary>
    /// <exception cref="ArgumentException">The data are invalid.</exception>
    public static LinearProblem AddTo(
        LinearProblem linear,
        NonlinearField[] fields,
        IEnumerable<NonlinearTerm> couplings,
        NodeBlocks? blocks
    )
    {
        double[] state = linear.Initial.ToArray();
        var terms = new SpatialTerms(fields, couplings, state) { Blocks = blocks };
        foreach (NonlinearField field in fields)
        {
            for (int own = 0; field.Domain.States.Melting is { } melting && own < field.Indices.Length; own++)
            {
                state[field.Indices[own]] = melting.StateOf(own, state[field.Indices[own]]);
            }
        }

        return linear.StartingFrom(state).With(terms);
    }

    public INonlinearTermsRun Start(ErrorNorm norm) => new SpatialTermsRun(this, norm);

    /// <summary>All of them, unless the terms are on the boundary alone.</summary>
    private static bool[] NodesUsedBy(NonlinearTerm[] terms, INodeSet nodes)
    {
        bool[] isUsed = new bool[nodes.NodeCount];
        foreach (NonlinearTerm term in terms)
        {
            if (term is { Region.Part: { } part, ReadsNeighbours: false })
            {
                Array.ForEach(nodes.NodesOn(part), node => isUsed[node] = true);
            }
            else
            {
                Array.Fill(isUsed, true);
            }
        }

        return isUsed;
    }

    private static NonlinearTerm? CapacityWithoutEnthalpy(NonlinearField field, int index)
    {
        Coefficient capacity = field.Form.Capacity;
        if (!capacity.IsNonlinear || SeparatedCapacity.Of(capacity) is not null)
        {
            return null;
        }

        Formula factor = SeparatedCapacity.Split(capacity).Factor;
        var named = NamedCoefficient.NotNegative(nameof(IEquation.Capacity), Coefficient.FromFormula(factor));
        return new NonlinearTerm(index, named.Coefficient.AsFormula(), [named]) { Region = Region.Interior };
    }

    private static void CheckPhaseChange(WeakForm form)
    {
        string name = nameof(IEquation.PhaseChange);
        if (form is { PhaseChange: not null, Bounds: not null })
        {
            throw new ArgumentException($"{name} cannot be combined with a LowerBound or an UpperBound.", name);
        }
    }

    private void CheckFieldNumbers(NonlinearTerm term)
    {
        foreach (NamedCoefficient part in term.Parts)
        {
            if (
                part.Coefficient.AsFormula().Variables.FirstOrDefault(variable => variable.Field >= Fields.Length) is
                { } stray
            )
            {
                string fault = Invariant($"depends on field {stray.Field}, but the last field is {Fields.Length - 1}");
                throw new ArgumentException($"{part.Rule.Part}{part.Rule.Name} {fault}.", part.Rule.Name);
            }
        }
    }
}
