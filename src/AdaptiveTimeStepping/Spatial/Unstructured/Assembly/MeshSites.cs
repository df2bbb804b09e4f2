using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>One quadrature point, for code that need not be fast.</summary>
/// <param name="Element">The element that it is in.</param>
/// <param name="Rule">The rule that it belongs to.</param>
/// <param name="Index">Its place in that rule.</param>
/// <param name="Point">Where it is.</param>
/// <param name="Weight">The volume or area that it stands for.</param>
internal readonly record struct MeshSite(int Element, ReferenceRule Rule, int Index, Point Point, double Weight)
{
    /// <summary>The part of its weight that goes to the node at a place in the element.</summary>
    public double Share(int place, bool isLumped) => Weight * Rule.Shares(Index, isLumped)[place];
}

/// <summary>The quadrature points of some elements, or of some of their sides.</summary>
internal sealed class MeshSites : FunctionSites
{
    private readonly int[] _starts;

    /// <param name="space">The mesh and the degree.</param>
    /// <param name="patches">What is integrated over.</param>
    /// <param name="exactness">That for each element. By default it is enough for products of basis functions.</param>
    /// <param name="normalAxis">An axis, to multiply areas by the outward normal's component along it.</param>
    public MeshSites(MeshSpace space, Patch[] patches, Func<int, Exactness>? exactness = null, int? normalAxis = null)
        : base(space.Dimensions)
    {
        Space = space;
        Patches = patches;
        Rules = new ReferenceRule[patches.Length];
        _starts = new int[patches.Length + 1];
        (ElementShape? Shape, int Side, Exactness Exactness) last = default;
        for (int patch = 0; patch < patches.Length; patch++)
        {
            (int element, int side) = patches[patch];
            var kind = (
                Shape: space.Geometry.Shapes[element],
                Side: side,
                Exactness: exactness?.Invoke(element) ?? space.ForProducts
            );
            Rules[patch] =
                kind == last ? Rules[patch - 1] : ReferenceRule.For(kind.Shape, side, space.Degree, kind.Exactness);
            _starts[patch + 1] = checked(_starts[patch] + Rules[patch].Count);
            last = kind;
        }

        Weights = GC.AllocateUninitializedArray<double>(Count);
        for (int patch = 0; patch < patches.Length; patch++)
        {
            Weigh(patch, normalAxis);
        }
    }

    public MeshSpace Space { get; }

    public Patch[] Patches { get; }

    /// <summary>That of each patch.</summary>
    public ReferenceRule[] Rules { get; }

    /// <summary>The volume or area that each site stands for.</summary>
    public double[] Weights { get; }

    public override int Count => _starts[^1];

    public IEnumerable<MeshSite> All => Enumerable.Range(0, Patches.Length).SelectMany(In);

    /// <summary>The first site of a patch.</summary>
    public int Start(int patch) => _starts[patch];

    public int PatchOf(int site) => Array.BinarySearch(_starts, site) is var found && found < 0 ? ~found - 1 : found;

    /// <summary>The nodes of the element of a patch.</summary>
    public ReadOnlySpan<int> NodesOf(int patch) => Space.Nodes[Patches[patch].Element];

    public MeshSite[] In(int patch)
    {
        (int element, ReferenceRule rule) = (Patches[patch].Element, Rules[patch]);
        ElementMap map = Space.Geometry.Map(element, stackalloc Vector3D[ElementShape.MostNodes]);
        var sites = new MeshSite[rule.Count];
        for (int i = 0; i < sites.Length; i++)
        {
            Point point = map.PositionAt(rule, i).ToPoint(Space.Mesh.Zones[element]);
            sites[i] = new MeshSite(element, rule, i, point, Weights[_starts[patch] + i]);
        }

        return sites;
    }

    public override void SampleTerm(CoefficientTerm term, Span<double> result)
    {
        if (!term.IsZonal)
        {
            base.SampleTerm(term, result);
            return;
        }

        (Zone? Zone, double Value) last = default;
        for (int patch = 0; patch < Patches.Length; patch++)
        {
            Zone zone = Space.Mesh.Zones[Patches[patch].Element];
            last = zone == last.Zone ? last : (zone, term.SpaceAt(default(Vector3D).ToPoint(zone)));
            result[_starts[patch].._starts[patch + 1]].Fill(last.Value);
        }
    }

    public override void Sample(Func<Point, double, double> data, double t, Span<double> result)
    {
        Span<Vector3D> buffer = stackalloc Vector3D[ElementShape.MostNodes];
        for (int patch = 0; patch < Patches.Length; patch++)
        {
            (int element, ReferenceRule rule) = (Patches[patch].Element, Rules[patch]);
            ElementMap map = Space.Geometry.Map(element, buffer);
            Zone zone = Space.Mesh.Zones[element];
            for (int i = 0; i < rule.Count; i++)
            {
                result[_starts[patch] + i] = data(map.PositionAt(rule, i).ToPoint(zone), t);
            }
        }
    }

    /// <summary>Adds to the row of each node its share of the integral of some samples.</summary>
    /// <param name="samples">The integrand.</param>
    /// <param name="isLumped">See <see cref="ReferenceRule.Shares"/>.</param>
    /// <param name="rows">The row of each node; negative for none.</param>
    /// <param name="result">The rows.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddShares(Samples samples, bool isLumped, int[] rows, Span<double> result)
    {
        Span<double> sums = stackalloc double[ElementShape.MostNodes];
        for (int patch = 0; patch < Patches.Length; patch++)
        {
            ReferenceRule rule = Rules[patch];
            sums[..rule.NodeCount].Clear();
            for (int i = 0, site = _starts[patch]; i < rule.Count; i++, site++)
            {
                double amount = Weights[site] * samples[site];
                ReadOnlySpan<double> shares = rule.Shares(i, isLumped);
                for (int place = 0; place < shares.Length; place++)
                {
                    sums[place] += amount * shares[place];
                }
            }

            ReadOnlySpan<int> nodes = NodesOf(patch);
            foreach (int place in rule.Nodes)
            {
                if (rows[nodes[place]] is >= 0 and int row)
                {
                    result[row] += sums[place];
                }
            }
        }
    }

    /// <summary>The share of every node of the mesh in the integral of some samples.</summary>
    public double[] NodalShares(Samples samples, bool isLumped)
    {
        double[] shares = new double[Space.NodeCount];
        AddShares(samples, isLumped, Space.EveryNode, shares);
        return shares;
    }

    public override Point PointOf(int index) => In(PatchOf(index))[index - _starts[PatchOf(index)]].Point;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(int patch, int? normalAxis)
    {
        ReferenceRule rule = Rules[patch];
        ElementMap map = Space.Geometry.Map(Patches[patch].Element, stackalloc Vector3D[ElementShape.MostNodes]);
        double measure = 0;
        for (int i = 0; i < rule.Count; i++)
        {
            measure = i == 0 || !map.IsAffine ? Measure(map.JacobianAt(rule, i), rule, normalAxis) : measure;
            double radius = Space.IsAxisymmetric ? Math.Max(map.PositionAt(rule, i).X, 0) : 1;
            Weights[_starts[patch] + i] = rule.Weights[i] * measure * radius;
        }
    }

    // On a side, Nanson's formula.
    private static double Measure(Jacobian jacobian, ReferenceRule rule, int? normalAxis)
    {
        if (rule.Side == ReferenceRule.Inside)
        {
            return jacobian.Determinant;
        }

        Vector3D inward = jacobian.Determinant * jacobian.Gradient(rule.Shape.Sides[rule.Side].Slope);
        return normalAxis is { } axis ? -inward[axis] : inward.Length;
    }
}
