namespace AdaptiveTimeStepping;

/// <summary>Finite elements on a whole mesh, with sparse matrices.</summary>
/// <param name="layout">The equation's nodes and unknowns.</param>
/// <param name="start">The time at which the initial value is read.</param>
internal sealed class MeshDomain(MeshLayout layout, double start = 0)
    : ElementSet(layout, layout.Interior, layout.Unknowns.At, layout.Unknowns.Nodes.Length),
        IFixedDomain
{
    private HeldColumns? _heldColumns;

    public WeakForm Form => Layout.Form;

    public ReadOnlySpan<double> Volumes => Layout.ControlVolumes.Weights;

    public INodeSet Nodes => field ??= new MeshNodes(this);

    public ISites ControlVolumes => Layout.ControlVolumes;

    public Melting? Melting => Layout.Melting;

    public void AddHeldValues(BoundaryPart part, WeakForm form, SourceBuilder target)
    {
        _heldColumns ??= new HeldColumns(Layout, form);
        _heldColumns.AddTo(target, part);
    }

    public double HeldValue(int node, double t) => Layout.HeldValue(Form, node, t);

    public void SampleInitial(Span<double> values)
    {
        if (Layout.Equation.InitialValues is { } given)
        {
            InitialData.FromNodes(given, Space.NodeCount, UnknownAt, values);
            return;
        }

        var initial = NamedCoefficient.Signed(nameof(MeshDiffusion.Initial), Layout.Equation.Initial);
        MeshStart.Sample(Layout, initial, start).CopyTo(values);
    }
}
