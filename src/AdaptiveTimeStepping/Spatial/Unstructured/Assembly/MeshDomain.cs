namespace AdaptiveTimeStepping;

/// <summary>Finite elements on a whole mesh, with sparse matrices.</summary>
/// <param name="layout">The equation's nodes and unknowns.</param>
/// <param name="start">The time at which the initial value is read.</param>
internal sealed class MeshDomain(MeshLayout layout, double start = 0)
    : ElementSet(layout, layout.Interior, layout.Unknowns.At, layout.Unknowns.Nodes.Length),
        IFixedDomain
{
    private HeldColumns? _heldColumns;

    /// <summary>That of a dose, which is then sampled in place of the initial data.</summary>
    public NamedCoefficient? Amount { get; init; }

    public WeakForm Form => Layout.Form;

    public ReadOnlySpan<double> Volumes => Layout.ControlVolumes.Weights;

    public INodeSet Nodes => field ??= new MeshNodes(this);

    public ISites ControlVolumes => Layout.ControlVolumes;

    public INodeSet NodesForCoupling => new MeshNodes(OfAllNodes(Layout, Layout.Interior));

    public NodalStates States => Layout.States;

    public bool HasInitialValues => Layout.Equation.InitialValues is not null;

    public bool MixesByCapacity =>
        Layout.Equation.InitialSampling == InitialSampling.CellAverages || Amount?.Coefficient.RegionLists is [_, ..];

    public void AddHeldValues(BoundaryPart part, WeakForm form, SourceBuilder target)
    {
        _heldColumns ??= HeldColumns.Of(form, OfAllNodes(Layout, Layout.HeldLayer), Rows);
        _heldColumns.AddTo(target, part.HeldValue!, SharesOf(part));
    }

    public HeldShare[] SharesOf(BoundaryPart part) =>
        [
            .. from node in Layout.Unknowns.HeldNodes
            let holders = Layout.Unknowns.HoldersOf(node)
            from holder in holders
            where holder.Part == part.Index
            select new HeldShare(node, holder.Point, 1.0 / holders.Length),
        ];

    public double HeldValue(int node, double t) => Layout.HeldValue(Form, node, t);

    public void SampleInitial(Span<double> values)
    {
        if (Amount is null && Layout.Equation.InitialValues is { } given)
        {
            InitialData.FromNodes(given, Space.NodeCount, UnknownAt, values);
            return;
        }

        NamedCoefficient initial = Amount
            ?? NamedCoefficient.Signed(nameof(MeshDiffusion.Initial), Layout.Equation.Initial);
        MeshStart.Sample(Layout, initial, start).CopyTo(values);
    }
}
