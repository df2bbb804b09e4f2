using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// Spreads the unknowns over the nodes, evaluates the nonlinear terms there, and gathers the results.
/// </summary>
internal sealed class SpatialTermsRun : INonlinearTermsRun
{
    private readonly NonlinearField[] _fields;
    private readonly NodeMap[] _usedNodes;
    private readonly NodalValues _values;
    private readonly NodeBlocks? _blocks;
    private readonly NearZero _nearZero;
    private readonly TermRun[] _gains;
    private readonly TermRun[] _capacities;
    private readonly NodalJacobian _jacobian;
    private readonly ScatteredJacobian? _scattered;
    private readonly ChangingSum _wholeJacobian = new();
    private readonly double[][] _sums;

    public SpatialTermsRun(SpatialTerms terms, ErrorNorm norm)
    {
        _fields = terms.Fields;
        _usedNodes = terms.UsedNodes;
        _blocks = terms.Blocks;
        _values = new NodalValues(_fields, _usedNodes);
        _nearZero = new NearZero(norm);
        _gains = [.. terms.Gains.SelectMany(Start)];
        _capacities = [.. terms.Capacities.SelectMany(Start)];
        _jacobian = _fields[0].AllNodes.CreateJacobian(terms);
        NonlinearTerm[] byStencils = Array.FindAll(terms.Gains, term => term.Differences is not null);
        _scattered = byStencils.Length > 0 ? new ScatteredJacobian(_fields, terms.Size, byStencils) : null;
        _sums = VectorMath.Allocate(_fields.Length, _fields[0].AllNodes.NodeCount);
        Storage = Array.Exists(_fields, field => field.Form.IntegratedCapacity is not null)
            ? new EnthalpyLaw(_fields, terms.Size, _nearZero)
            : null;
        Bounds = Array.Exists(_fields, field => field.Form.Bounds is not null)
            ? new NodalBounds(_fields, terms.Size)
            : null;
    }

    public IStorageLaw? Storage { get; }

    public IBounds? Bounds { get; }

    public bool HasMetKink => _nearZero.HasReadAsZero;

    public bool HasCapacities => _capacities.Length > 0;

    public void AddGain(double time, ReadOnlySpan<double> values, Span<double> result) =>
        Add(_gains, time, values, result);

    public void WriteCapacities(double time, ReadOnlySpan<double> values, Span<double> result)
    {
        result.Clear();
        Add(_capacities, time, values, result);
    }

    public LinearOperator Jacobian(double time, ReadOnlySpan<double> values)
    {
        _values.Set(time, values);
        for (int i = 0; i < _fields.Length; i++)
        {
            _nearZero.LiftTraces(i, _values.Fields[i]);
        }

        _jacobian.Clear();
        _scattered?.Clear();
        foreach (TermRun term in _gains)
        {
            NodalJacobian target = term.HasStencils ? _scattered! : _jacobian;
            term.AddDerivatives(time, target.Blocks[term.Field]);
        }

        LinearOperator jacobian = _scattered is null
            ? _jacobian.Gather()
            : _wholeJacobian.Of([1, 1], [_jacobian.Gather(), _scattered.Gather()]);
        (jacobian as SparseOperator)?.Nodes = _blocks;
        return jacobian;
    }

    public string Place(int unknown)
    {
        int index = Array.FindIndex(_fields, field => field.Places.Contains(unknown));
        INodeSet nodes = _fields[index].AllNodes;
        string position = nodes.Position(Array.IndexOf(_fields[index].Places, unknown)).Describe(nodes.Dimensions);
        return _fields.Length > 1 ? Invariant($"{position} in field {index}") : position;
    }

    private IEnumerable<TermRun> Start(NonlinearTerm term)
    {
        NonlinearField field = _fields[term.Field];
        return term.SitesOn(field.AllNodes, node => field.Places[node] >= 0)
            .Select(sites => new TermRun(term, sites, _values.Fields, _nearZero));
    }

    private void Add(TermRun[] terms, double time, ReadOnlySpan<double> values, Span<double> result)
    {
        if (terms.Length == 0)
        {
            return;
        }

        _values.Set(time, values);
        for (int i = 0; i < _fields.Length; i++)
        {
            _usedNodes[i].Clear(_sums[i]);
        }

        foreach (TermRun term in terms)
        {
            term.AddGains(time, _sums[term.Field]);
        }

        for (int i = 0; i < _fields.Length; i++)
        {
            _usedNodes[i].Add(_sums[i], result);
        }
    }
}
