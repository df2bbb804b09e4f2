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

    /// <summary>Null unless the equation has a phase change.</summary>
    Melting? Melting { get; }

    /// <summary>
    /// Moves the values of a held part of the boundary to f, through the entries of a linear form's A.
    /// </summary>
    void AddHeldValues(BoundaryPart part, WeakForm form, SourceBuilder target);

    /// <summary>The value of a held node.</summary>
    double HeldValue(int node, double t);

    /// <summary>u at a node that is not held, from the state of its unknown.</summary>
    sealed double ValueAt(int node, double t, double state) =>
        Form.Bounds?.Confine(Nodes.Position(node), t, state) ?? Melting?.ValueOf(UnknownAt(node), state) ?? state;

    /// <summary>Writes the checked initial value of each unknown.</summary>
    void SampleInitial(Span<double> values);
}
