namespace AdaptiveTimeStepping;

/// <summary>
/// All the nodes of a domain, the held ones included, and how terms that depend on the solution are evaluated on them.
/// </summary>
internal interface INodeSet
{
    int Dimensions { get; }

    int NodeCount { get; }

    Point Position(int node);

    /// <summary>The same, but for a node on a contact just within its own side.</summary>
    Point OwnSide(int node);

    /// <summary>The point that stands for one which may be outside. By default there is no other.</summary>
    Point Inside(Point point, WeakForm form) => point;

    /// <summary>The nodes of a part of the boundary.</summary>
    int[] NodesOn(BoundaryPart part);

    /// <summary>The terms for all transport that is not in a form's <see cref="WeakForm.LinearPart"/>.</summary>
    IEnumerable<NonlinearTerm> NonlinearTransport(WeakForm form, int field);

    /// <summary>The sites of a term, as one set or several that add up.</summary>
    /// <param name="term">The term.</param>
    /// <param name="counts">Whether the gain of a node is needed.</param>
    IEnumerable<TermSites> SitesOf(NonlinearTerm term, Func<int, bool> counts);

    /// <summary>The workspace for the derivatives of some terms.</summary>
    NodalJacobian CreateJacobian(SpatialTerms terms);
}
