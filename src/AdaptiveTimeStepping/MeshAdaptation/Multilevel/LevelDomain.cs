namespace AdaptiveTimeStepping;

/// <summary>
/// One level of an adaptive mesh: linear elements with Gauss's rule for every term, in the arrays of a
/// <see cref="RowSumMatrix"/>. Every node is an unknown.
/// </summary>
internal sealed class LevelDomain(TreeMesh mesh, IReadOnlyList<Contact> contacts) : IDiscreteDomain
{
    private readonly Mesh1D _line = mesh.Line;

    public int Dimensions => 1;

    public IQuadrature Interior { get; } = new LevelQuadrature(mesh.Line);

    public IQuadrature On(Region boundary)
    {
        BoundaryPart part = boundary.Part!;
        double x = _line.EndPosition(part.Side);
        return LumpedQuadrature.AtEnd(x, _line.Area(x), _line.EndNode(part.Side));
    }

    public IMatrixPart[] TransportParts(WeakForm form) =>
        [new TransportPart(form, _ => new LevelLinks(_line, contacts))];

    public NodeWeight[] BasisAt(Point point, Side side, string? name) => _line.BasisAt(point.X, side, name);

    public int UnknownAt(int node) => node;
}
