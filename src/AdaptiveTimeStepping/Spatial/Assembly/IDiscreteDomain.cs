namespace AdaptiveTimeStepping;

/// <summary>
/// The discretisation interface: a domain cut into cells. It says where data are sampled, and how samples become
/// entries of its vectors and matrices. It knows no term and no boundary condition, and nothing of time.
/// </summary>
internal interface IDiscreteDomain
{
    int Dimensions { get; }

    IQuadrature Interior { get; }

    /// <summary>
    /// The rule for a part of the boundary that is neither held nor periodic. See <see cref="Region.Outlet"/>.
    /// </summary>
    IQuadrature On(BoundaryPart part, bool isOutlet);

    /// <summary>What carries the flux along an axis.</summary>
    ILinks LinksAlong(int axis);

    /// <summary>The values at a point of the basis functions of the nodes around it.</summary>
    /// <param name="point">A point of the domain.</param>
    /// <param name="side">The side that is meant, if the point is at a contact.</param>
    /// <param name="name">What to blame if the point is outside; null for the coordinate.</param>
    NodeWeight[] BasisAt(Point point, Side side, string? name);

    /// <summary>The unknown at a node; −1 if the node is held.</summary>
    int UnknownAt(int node);
}
