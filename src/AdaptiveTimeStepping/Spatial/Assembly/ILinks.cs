namespace AdaptiveTimeStepping;

/// <summary>The links between neighbouring nodes along one axis, which carry the flux −k ∂u/∂x + v u.</summary>
internal interface ILinks
{
    /// <summary>Where k and v are sampled.</summary>
    ISites Sites { get; }

    /// <summary>Whether some links have a conductance of their own, which does not come from k.</summary>
    bool HasContacts { get; }

    /// <summary>
    /// Enters the links into a matrix whose entries beside the diagonal along this axis are still zero.
    /// </summary>
    void Write(Samples conductivities, Samples velocities, bool withContacts, MatrixArrays matrix);
}
