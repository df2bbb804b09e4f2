namespace AdaptiveTimeStepping;

/// <summary>
/// A domain that lasts for a whole run, so that its equation can become a <see cref="LinearProblem"/>.
/// Held nodes are not among its unknowns.
/// </summary>
internal interface IFixedDomain : IDiscreteDomain
{
    /// <summary>The equation whose boundary conditions have decided which nodes are unknowns.</summary>
    WeakForm Form { get; }

    /// <summary>The number of unknowns.</summary>
    int Count { get; }

    /// <summary>The volume that each unknown stands for.</summary>
    ReadOnlySpan<double> Volumes { get; }

    /// <summary>Its nodes, as nonlinear terms see them.</summary>
    Lattice Lattice { get; }

    /// <summary>Null unless the equation has a phase change.</summary>
    Melting? Melting { get; }

    /// <summary>A zero matrix with room for the links, and the arrays through which to fill it.</summary>
    (LinearOperator Matrix, MatrixArrays Arrays) CreateMatrix(bool isSymmetric);

    /// <summary>The links from a held part of the boundary to the unknowns beside it.</summary>
    HeldLinks LinksFrom(BoundaryPart part);

    /// <summary>The value of a held node.</summary>
    double HeldValue(int node, double t);

    /// <summary>u at a node that is not held, from the state of its unknown.</summary>
    sealed double ValueAt(int node, double t, double state) =>
        Form.Bounds?.Confine(Lattice.Position(node), t, state) ?? Melting?.ValueOf(UnknownAt(node), state) ?? state;

    /// <summary>Writes the checked initial value of each unknown.</summary>
    void SampleInitial(Span<double> values);
}
