using System.Collections.Concurrent;

namespace AdaptiveTimeStepping;

/// <summary>A quadrature rule over a reference element or one of its sides, with the basis at its points.</summary>
internal sealed class ReferenceRule
{
    /// <summary>Stands in place of a side for the element itself.</summary>
    public const int Inside = -1;

    private static readonly ConcurrentDictionary<Key, ReferenceRule> Known = [];

    private readonly BasisTable[] _tables;
    private readonly double[] _bernstein;

    private ReferenceRule(Key key)
    {
        (Shape, Side, Degree, Exactness exactness) = key;
        (Vector3D Point, double Weight)[] rule = Product(Shape, Side, exactness);
        Points = Array.ConvertAll(rule, site => site.Point);
        Weights = Array.ConvertAll(rule, site => site.Weight);
        NodeCount = Shape.NodeCount(Degree);
        Nodes = Side == Inside ? [.. Enumerable.Range(0, NodeCount)] : Shape.NodesOn(Side, Degree);
        _tables = [new BasisTable(Shape, 1, Points), new BasisTable(Shape, 2, Points)];
        Basis = Table(Degree);
        _bernstein = new double[Count * NodeCount];
        for (int i = 0; i < _bernstein.Length; i++)
        {
            _bernstein[i] = ElementBasis.Bernstein(Shape, Degree, i % NodeCount, Points[i / NodeCount]);
        }
    }

    public ElementShape Shape { get; }

    /// <summary>The side that it is for, or <see cref="Inside"/>.</summary>
    public int Side { get; }

    /// <summary>That of the solution.</summary>
    public int Degree { get; }

    public int Count => Points.Length;

    public Vector3D[] Points { get; }

    /// <summary>On a side they are for the measure that goes with the gradient of its barycentric coordinate.</summary>
    public double[] Weights { get; }

    /// <summary>How many nodes the whole element has.</summary>
    public int NodeCount { get; }

    /// <summary>Those whose functions do not vanish at the points.</summary>
    public int[] Nodes { get; }

    public BasisTable Basis { get; }

    public static ReferenceRule For(ElementShape shape, int side, int degree, Exactness exactness) =>
        Known.GetOrAdd(new Key(shape, side, degree, exactness), static key => new ReferenceRule(key));

    /// <summary>The basis of any degree, such as that of the geometry.</summary>
    public BasisTable Table(int degree) => _tables[degree - 1];

    /// <summary>The share of each node in what is found at a point: by Galerkin's method, or lumped.</summary>
    public ReadOnlySpan<double> Shares(int point, bool isLumped) =>
        isLumped ? _bernstein.AsSpan(point * NodeCount, NodeCount) : Basis.Values(point);

    /// <summary>One rule for each factor of the shape. On a side, one factor has a dimension less.</summary>
    private static (Vector3D Point, double Weight)[] Product(ElementShape shape, int side, Exactness exactness)
    {
        (Vector3D Point, double Weight)[] product = [(default, 1)];
        (int firstAxis, int firstSide) = (0, 0);
        foreach (int dimensions in shape.Factors)
        {
            int vanishing = side - firstSide;
            bool hasSide = vanishing >= 0 && vanishing <= dimensions;
            List<(Vector3D, double)> wider = [];
            foreach ((double[] lambdas, double weight) in SimplexRules.For(dimensions - (hasSide ? 1 : 0), exactness))
            {
                double[] all = hasSide ? [.. lambdas[..vanishing], 0, .. lambdas[vanishing..]] : lambdas;
                Vector3D offset = default;
                for (int axis = 0; axis < dimensions; axis++)
                {
                    offset += all[axis + 1] * Vector3D.Unit(firstAxis + axis);
                }

                wider.AddRange(product.Select(site => (site.Point + offset, site.Weight * weight)));
            }

            product = [.. wider];
            firstAxis += dimensions;
            firstSide += dimensions + 1;
        }

        return product;
    }

    private sealed record Key(ElementShape Shape, int Side, int Degree, Exactness Exactness);
}
