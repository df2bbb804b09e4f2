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

    // For a flux: the derivatives of the basis at each site, along the gradient and along the flux, where those of
    // each site begin, and each patch's spacing.
    private readonly double[] _derivatives = [];
    private readonly double[] _testDerivatives = [];
    private readonly int[]? _derivativeStarts;
    private readonly double[] _spacings = [];

    /// <param name="domain">The elements.</param>
    /// <param name="sites">The points.</param>
    /// <param name="axes">Those of a flux and of the gradient in it; null for a gain.</param>
    public InterpolatedSites(ElementSet domain, MeshSites sites, (int Flux, int Gradient)? axes)
        : base(sites, sites.Weights)
    {
        _domain = domain;
        _sites = sites;
        _patches = [.. sites.Rules.SelectMany((rule, patch) => Enumerable.Repeat(patch, rule.Count))];
        if (axes is not (int axis, int gradientAxis))
        {
            return;
        }

        _derivativeStarts = new int[sites.Count + 1];
        _derivatives = new double[sites.Rules.Sum(rule => rule.Count * rule.NodeCount)];
        _testDerivatives = axis == gradientAxis ? _derivatives : new double[_derivatives.Length];
        _spacings = new double[sites.Patches.Length];
        for (int patch = 0; patch < _spacings.Length; patch++)
        {
            Differentiate(patch, axis, gradientAxis, _derivativeStarts);
        }
    }

    public override void Read(Variable variable, double[] nodal, int offset, Span<double> result)
    {
        for (int i = 0, site = offset; i < result.Length; i++, site++)
        {
            ReadOnlySpan<int> nodes = _sites.NodesOf(_patches[site]);
            ReadOnlySpan<double> basis = Basis(site, variable.IsGradient);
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
        Variable variable,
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
                block.AddOuterProduct(derivatives[site - offset], Tests(site), Basis(site, variable.IsGradient));
            }

            _domain.Pattern.Add(_sites.Patches[patch].Element, block.Entries, matrix);
        }
    }

    private ReadOnlySpan<double> Tests(int site) =>
        _derivativeStarts is null
            ? Basis(site, isGradient: false)
            : _testDerivatives.AsSpan(_derivativeStarts[site].._derivativeStarts[site + 1]);

    private ReadOnlySpan<double> Basis(int site, bool isGradient) =>
        isGradient
            ? _derivatives.AsSpan(_derivativeStarts![site].._derivativeStarts[site + 1])
            : _sites.Rules[_patches[site]].Basis.Values(site - _sites.Start(_patches[site]));

    private void Differentiate(int patch, int axis, int gradientAxis, int[] starts)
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
                Vector3D gradient = jacobian.Gradient(slopes[place]);
                _derivatives[starts[site] + place] = gradient[gradientAxis];
                _testDerivatives[starts[site] + place] = gradient[axis];
            }

            starts[site + 1] = starts[site] + slopes.Length;
        }
    }
}
