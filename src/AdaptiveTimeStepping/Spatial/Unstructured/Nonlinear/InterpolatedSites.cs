namespace AdaptiveTimeStepping;

/// <summary>
/// Quadrature points that read the solution by interpolation. A gain enters each node by its basis function, and a flux
/// along an axis by that function's derivative.
/// </summary>
internal sealed class InterpolatedSites : TermSites
{
    private readonly ElementSet _domain;
    private readonly MeshSites _sites;
    private readonly int[] _patches;

    // For a flux: the derivatives of the basis at each site, where those of each site begin, and each patch's spacing.
    private readonly double[] _derivatives = [];
    private readonly int[]? _derivativeStarts;
    private readonly double[] _spacings = [];

    /// <param name="domain">The elements.</param>
    /// <param name="sites">The points.</param>
    /// <param name="axis">That of a flux; null for a gain.</param>
    public InterpolatedSites(ElementSet domain, MeshSites sites, int? axis)
        : base(sites, sites.Weights)
    {
        _domain = domain;
        _sites = sites;
        _patches = [.. sites.Rules.SelectMany((rule, patch) => Enumerable.Repeat(patch, rule.Count))];
        if (axis is null)
        {
            return;
        }

        _derivativeStarts = new int[sites.Count + 1];
        _derivatives = new double[sites.Rules.Sum(rule => rule.Count * rule.NodeCount)];
        _spacings = new double[sites.Patches.Length];
        for (int patch = 0; patch < _spacings.Length; patch++)
        {
            Differentiate(patch, axis.Value, _derivativeStarts);
        }
    }

    public override void Read(bool isGradient, double[] nodal, int offset, Span<double> result)
    {
        for (int i = 0, site = offset; i < result.Length; i++, site++)
        {
            ReadOnlySpan<int> nodes = _sites.NodesOf(_patches[site]);
            ReadOnlySpan<double> basis = Basis(site, isGradient);
            double sum = 0;
            for (int place = 0; place < nodes.Length; place++)
            {
                sum += basis[place] * nodal[nodes[place]];
            }

            result[i] = sum;
        }
    }

    public override void ReadSpacing(int offset, Span<double> result)
    {
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = _spacings[_patches[offset + i]];
        }
    }

    public override void AddGains(ReadOnlySpan<double> values, int offset, double[] gains)
    {
        for (int i = 0, site = offset; i < values.Length; i++, site++)
        {
            ReadOnlySpan<int> nodes = _sites.NodesOf(_patches[site]);
            ReadOnlySpan<double> tests = Tests(site);
            for (int place = 0; place < nodes.Length; place++)
            {
                gains[nodes[place]] += values[i] * tests[place];
            }
        }
    }

    public override void AddDerivatives(
        bool isGradient,
        ReadOnlySpan<double> derivatives,
        int offset,
        MatrixArrays matrix
    )
    {
        Span<double> buffer = stackalloc double[DenseBlock.MostEntries];
        int end = offset + derivatives.Length;
        for (int patch = _patches[offset]; patch <= _patches[end - 1]; patch++)
        {
            // A block of sites may begin or end within a patch.
            var block = new DenseBlock(_sites.Rules[patch].NodeCount, buffer);
            int firstSite = Math.Max(_sites.Start(patch), offset);
            int endSite = Math.Min(_sites.Start(patch + 1), end);
            for (int site = firstSite; site < endSite; site++)
            {
                block.AddOuterProduct(derivatives[site - offset], Tests(site), Basis(site, isGradient));
            }

            _domain.Pattern.Add(_sites.Patches[patch].Element, block.Entries, matrix);
        }
    }

    private ReadOnlySpan<double> Tests(int site) => Basis(site, isGradient: _derivativeStarts is not null);

    private ReadOnlySpan<double> Basis(int site, bool isGradient) =>
        isGradient
            ? _derivatives.AsSpan(_derivativeStarts![site].._derivativeStarts[site + 1])
            : _sites.Rules[_patches[site]].Basis.Values(site - _sites.Start(_patches[site]));

    private void Differentiate(int patch, int axis, int[] starts)
    {
        ReferenceRule rule = _sites.Rules[patch];
        ElementMap map = _sites.Space.Geometry.Map(
            _sites.Patches[patch].Element,
            stackalloc Vector3D[ElementShape.MostNodes]
        );
        _spacings[patch] = map.NodeSpacing(rule.Degree)[axis];
        for (int point = 0, site = _sites.Start(patch); point < rule.Count; point++, site++)
        {
            Jacobian jacobian = map.JacobianAt(rule, point);
            ReadOnlySpan<Vector3D> slopes = rule.Basis.Slopes(point);
            for (int place = 0; place < slopes.Length; place++)
            {
                _derivatives[starts[site] + place] = jacobian.Gradient(slopes[place])[axis];
            }

            starts[site + 1] = starts[site] + slopes.Length;
        }
    }
}
