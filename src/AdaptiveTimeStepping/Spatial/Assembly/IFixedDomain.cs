namespace AdaptiveTimeStepping;

/// <summary>
/// A domain that lasts for a whole run, so that its equation can become a <see cref="LinearProblem"/>.
/// Held nodes are not among its unknowns.
/// </summary>
internal interface IFixedDomain : IDiscreteDomain, IMatrixSpace
{
    /// <summary>The equation whose boundary conditions have decided which nodes are unknowns.</summary>
    WeakForm Form { get; }

    /// <summary>The volume that each unknown stands for.</summary>
    ReadOnlySpan<double> Volumes { get; }

    /// <summary>Its nodes, as nonlinear terms see them.</summary>
    INodeSet Nodes { get; }

    /// <summary>A site for each unknown, where a sample is the mean over its volume.</summary>
    ISites ControlVolumes { get; }

    NodalStates States { get; }

    /// <summary>The same nodes for a field that is coupled to others, in which a held node may not be held.</summary>
    INodeSet NodesForCoupling => Nodes;

    /// <summary>Set if its matrices are to be solved by algebraic multigrid.</summary>
    NodeBlocks? Blocks => null;

    /// <summary>Whether its initial values are given node by node, and so are to be taken as they are.</summary>
    bool HasInitialValues { get; }

    /// <summary>Whether a node may take a mean of the initial values around it, weighted by capacity.</summary>
    bool MixesByCapacity { get; }

    /// <summary>The nodes that a part of the boundary holds.</summary>
    HeldShare[] SharesOf(BoundaryPart part);

    /// <summary>
    /// Moves the values of a held part of the boundary to f, through the entries of a linear form's A.
    /// </summary>
    void AddHeldValues(BoundaryPart part, WeakForm form, SourceBuilder target);

    /// <summary>The value of a held node.</summary>
    double HeldValue(int node, double t);

    /// <summary>Writes the checked initial value of each unknown.</summary>
    void SampleInitial(Span<double> values);
}
