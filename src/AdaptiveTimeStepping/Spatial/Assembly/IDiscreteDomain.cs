namespace AdaptiveTimeStepping;

/// <summary>
/// The discretisation interface: a domain cut into cells. It says where data are sampled, and how samples become
/// entries of its vectors and matrices. It knows no term and no boundary condition, and nothing of time.
/// </summary>
internal interface IDiscreteDomain
{
    int Dimensions { get; }

    IQuadrature Interior { get; }

    /// <summary>The rule for a region on the boundary, in a part that is neither held nor periodic.</summary>
    IQuadrature On(Region boundary);

    /// <summary>The parts of A that move the solution between nodes: diffusion, flow and contacts.</summary>
    IMatrixPart[] TransportParts(WeakForm form);

    /// <summary>The values at a point of the basis functions of the nodes around it.</summary>
    /// <param name="point">A point of the domain.</param>
    /// <param name="side">The side that is meant, if the point is at a contact.</param>
    /// <param name="name">What to blame if the point is outside; null for the coordinate.</param>
    NodeWeight[] BasisAt(Point point, Side side, string? name);

    /// <summary>The unknown at a node; −1 if the node is held.</summary>
    int UnknownAt(int node);
}
