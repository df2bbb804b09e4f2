namespace AdaptiveTimeStepping;

/// <summary>Chooses between a lumped and a consistent mass matrix on a mesh.</summary>
internal static class Lumping
{
    /// <exception cref="ArgumentException">The equation asks for a consistent mass, and cannot have one.</exception>
    public static bool IsUsed(MeshDiffusion equation, WeakForm form)
    {
        bool isNeeded = form.ConservesStorage || (form.HasNonlinearStorage && !HasSmoothEnthalpy(form));
        return equation.Discretization switch
        {
            // Lumping takes away most of the undershoot at a shock, but would cost degree 2 its third order.
            null => isNeeded || equation.Degree == 1,
            Discretization.FiniteElements when isNeeded => throw Require.Must(
                nameof(equation.Discretization),
                "be LumpedFiniteElements with a PhaseChange, with ConservedStorage, or with a Capacity that "
                    + "depends on the solution and on anything else"
            ),
            var chosen => chosen == Discretization.LumpedFiniteElements,
        };
    }

    /// <summary>Whether the enthalpy can be interpolated between nodes as well as the solution can.</summary>
    private static bool HasSmoothEnthalpy(WeakForm form) =>
        form.PhaseChange is null && form.HasEnthalpy && !form.Capacity.AsFormula().DependsOnPosition;
}
