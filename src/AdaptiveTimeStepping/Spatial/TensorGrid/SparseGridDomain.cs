namespace AdaptiveTimeStepping;

/// <summary>
/// A grid whose matrices are no stencils, since they link more than the neighbours along the axes, or its unknowns are
/// no lattice. It works on the layout's sites as any grid does, and gathers the results in compressed rows.
/// </summary>
/// <param name="layout">A layout that <see cref="GridLayout.IsSparse"/>.</param>
/// <param name="rows">The unknown at each site; negative for none.</param>
internal sealed class SparseGridDomain(GridLayout layout, int[] rows) : GridDomain(layout)
{
    private HeldColumns? _heldColumns;

    public override int Count { get; } = rows.Max() + 1;

    public override IQuadrature Interior => new LumpedQuadrature(Layout.AroundSites, Layout.AroundSites.Weights, rows);

    public override NodeBlocks Blocks => field ??= NodeBlocks.OfOneField(Count);

    private int[] UnknownsOfNodes =>
        field ??= [.. Enumerable.Range(0, Layout.NodeCount).Select(node => RowOf(Layout.SiteAt(Layout.NodeOf(node))))];

    private SparseOperator Pattern => field ??= SparsePattern.Of(Count, WritePattern);

    public override int UnknownAt(int node) => UnknownsOfNodes[node];

    public override (LinearOperator Matrix, MatrixArrays Arrays) CreateMatrix(bool isSymmetric)
    {
        SparseOperator matrix = Pattern.Blank(isSymmetric);
        matrix.Nodes = Blocks;
        return (
            matrix,
            new GatheredArrays(Layout.Form.IsNonDivergence ? null : CreateStencil(isSymmetric), matrix, rows)
        );
    }

    public override void AddHeldValues(BoundaryPart part, WeakForm form, SourceBuilder target)
    {
        _heldColumns ??= HeldColumns.Of(form, WithEverySiteFree(), rows);
        HeldShare[] bySite = Array.ConvertAll(SharesOf(part), share =>
            share with
            {
                Node = Layout.SiteAt(Layout.NodeOf(share.Node)),
            }
        );
        _heldColumns.AddTo(target, part.HeldValue!, bySite);
    }

    protected override int RowOf(int site) => rows[site];

    protected override void SampleAtNodes(Span<double> values)
    {
        double[] atSites = new double[rows.Length];
        base.SampleAtNodes(atSites);
        ((GatheredSites)ControlVolumes).Gather(atSites, values);
    }

    /// <summary>The same grid, in whose matrices the held sites have columns too.</summary>
    private SparseGridDomain WithEverySiteFree() => new(Layout, [.. Enumerable.Range(0, rows.Length)]);

    /// <summary>
    /// Links each node with those one step away along an axis, or along both axes of a cross conductivity.
    /// </summary>
    private void WritePattern(IEntrySink pattern)
    {
        Lattice lattice = Layout.Lattice;
        var entries = new NodeEntries(pattern, UnknownsOfNodes, UnknownsOfNodes);
        int[][] places = [.. Enumerable.Range(0, Dimensions).Select(lattice.PlacesAlong)];
        foreach (int axis in Enumerable.Range(0, Dimensions))
        {
            LinkAll(0, lattice.Stride(axis), axis, axis);
        }

        foreach ((int first, int second, _) in Form.Tensor?.Crosses ?? [])
        {
            LinkAll(0, lattice.Stride(first) + lattice.Stride(second), first, second);
            LinkAll(lattice.Stride(first), lattice.Stride(second), first, second);
        }

        // Joins two corners, given by their distances from the first, in every cell of the plane of two axes.
        void LinkAll(int one, int other, int first, int second)
        {
            (int firstEnd, int secondEnd) = (lattice.MeshAlong(first).Cells, lattice.MeshAlong(second).Cells);
            for (int node = 0; node < lattice.NodeCount; node++)
            {
                if (places[first][node] < firstEnd && places[second][node] < secondEnd)
                {
                    entries.Add(node + one, node + other, 0);
                    entries.Add(node + other, node + one, 0);
                }
            }
        }
    }

    /// <summary>
    /// Links are written to a stencil over the sites, and sums by unknown. Both join the matrix at the end.
    /// </summary>
    private sealed class GatheredArrays(StencilOperator? links, SparseOperator matrix, int[] rows)
        : MatrixArrays(new double[matrix.Size], links?.Lower ?? [], links?.Upper ?? [])
    {
        public override void Add(int row, int column, double value) => matrix.AddEntry(row, column, value);

        public override void Finish()
        {
            links?.WriteEntries(new NodeEntries(this, rows, rows));
            new DiagonalOperator(Sums).WriteEntries(this);

            // The links and sums are now in the matrix, which stays.
            base.Clear();
        }

        public override void Clear()
        {
            base.Clear();
            Array.Clear(matrix.Entries);
        }
    }
}
