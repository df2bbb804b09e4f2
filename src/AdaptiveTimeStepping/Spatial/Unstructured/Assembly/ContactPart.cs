namespace AdaptiveTimeStepping;

/// <summary>
/// The part of A for the cuts in a mesh. What crosses one is <see cref="CellFlux.Fitted"/> to its conductance and the
/// flow through it, as at a contact on a line.
/// </summary>
internal sealed class ContactPart : IMatrixPart
{
    private readonly ElementSet _domain;
    private readonly CutSide[] _cuts;
    private readonly MeshSites _sites;
    private readonly Vector3D[] _normals;
    private readonly AxisCoefficients _nearVelocity;
    private readonly AxisCoefficients _farVelocity;

    public ContactPart(ElementSet domain)
    {
        MeshSpace space = domain.Space;
        _domain = domain;
        _cuts = domain.Layout.Cuts;
        _sites = new MeshSites(space, Array.ConvertAll(_cuts, cut => cut.Side.Near));
        _normals = [.. _sites.All.Select(space.NormalAt)];
        Point[] beyond =
        [
            .. _cuts.SelectMany(
                (cut, i) =>
                    _sites.In(i).Select(site => site.Point with { Zone = space.Mesh.Zones[cut.Side.Far.Element] })
            ),
        ];

        // The whole equation has the flow even where its linear part has not.
        WeakForm form = domain.Layout.Form;
        NamedCoefficient[] velocities = Array.ConvertAll(form.Transports, along => along.Velocity);
        _nearVelocity = new AxisCoefficients(velocities, _sites);
        _farVelocity = new AxisCoefficients(velocities, new PointList(space.Dimensions, beyond));
        Shape = form.HasFlow ? MatrixShape.Unsymmetric : MatrixShape.Symmetric;
    }

    public MatrixShape Shape { get; }

    public void AddTo(OperatorBuilder target)
    {
        if (Array.TrueForAll(_domain.Layout.Form.Transports, along => along.Velocity.IsConstant))
        {
            AddAt(0, target.ConstantMatrix(Shape));
        }
        else
        {
            target.AddGeneral(this);
        }
    }

    public void AddAt(double t, MatrixArrays matrix)
    {
        using var forward = new Borrowed(_sites.Count);
        using var backward = new Borrowed(_sites.Count);
        WriteFluxes(t, forward.Span, backward.Span);
        Span<double> buffer = stackalloc double[DenseBlock.MostEntries];
        for (int cut = 0; cut < _cuts.Length; cut++)
        {
            int count = _sites.Rules[cut].Nodes.Length;
            var block = new DenseBlock(2 * count, buffer);
            AddColumns(cut, new Samples(forward.Span), firstColumn: 0, sign: 1, block);
            AddColumns(cut, new Samples(backward.Span), firstColumn: count, sign: -1, block);
            _domain.Pattern.Add(_domain.CliqueOfCut(cut), block.Entries, matrix);
        }
    }

    /// <summary>Writes the weights of the near and the far value in the flux from near to far.</summary>
    private void WriteFluxes(double t, Span<double> forward, Span<double> backward)
    {
        using var nearScratch = new Borrowed(_nearVelocity.ScratchSize);
        using var farScratch = new Borrowed(_farVelocity.ScratchSize);
        AxisSamples near = _nearVelocity.At(t, nearScratch.Span);
        AxisSamples far = _farVelocity.At(t, farScratch.Span);
        for (int cut = 0; cut < _cuts.Length; cut++)
        {
            for (int site = _sites.Start(cut); site < _sites.Start(cut + 1); site++)
            {
                // Only what both sides carry crosses, so nothing flows from a fluid into its wall.
                (double leaving, double arriving) = (near[site].Dot(_normals[site]), far[site].Dot(_normals[site]));
                double flow = leaving * arriving > 0 ? Math.MinMagnitude(leaving, arriving) : 0;
                (forward[site], backward[site]) = CellFlux.Fitted(_cuts[cut].Contact?.PlainConductance ?? 0, flow);
            }
        }
    }

    /// <summary>What the near rows lose by the values on one side, the far rows gain.</summary>
    private void AddColumns(int cut, Samples weights, int firstColumn, int sign, DenseBlock block)
    {
        ReferenceRule rule = _sites.Rules[cut];
        var products = new DenseBlock(rule.NodeCount, stackalloc double[rule.NodeCount * rule.NodeCount]);
        MeshQuadrature.AddProducts(_sites, cut, weights, products);
        int count = rule.Nodes.Length;
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j < count; j++)
            {
                int column = firstColumn + (_domain.Layout.AreSidesLumped ? i : j);
                block[i, column] += sign * products[rule.Nodes[i], rule.Nodes[j]];
                block[count + i, column] -= sign * products[rule.Nodes[i], rule.Nodes[j]];
            }
        }
    }
}
