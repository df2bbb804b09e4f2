namespace AdaptiveTimeStepping;

/// <summary>Where the conductivity and the velocity stand, relative to the derivatives.</summary>
public enum EquationForm
{
    /// <summary>c uₜ = ∇·(K ∇u − v u) − r u + f: the balance of heat or mass.</summary>
    Divergence,

    /// <summary>
    /// c uₜ = Σ Kᵢⱼ ∂²u/∂xᵢ∂xⱼ − v·∇u − r u + f, as for the price of an option. It conserves nothing, and a flux
    /// through the boundary is k ∂u/∂n.
    /// </summary>
    NonDivergence,
}
