using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// The recursion (2.7) of Bornemann, applied to the change of the state, so that every stage vanishes at a steady
/// state. With S = (M/τ + A)⁻¹ and a constant source: V₀ = S (f − A u), V₁ = −S M V₀/τ and Vₖ = S A Vₖ₋₁.
/// </summary>
internal static class LaguerreRecurrence
{
    /// <summary>Has the system solve, and so keep, each stage of a step.</summary>
    /// <param name="system">The matrices and the source.</param>
    /// <param name="step">The step, whose order gives the number of stages.</param>
    /// <param name="stiffnessTimesState">A u, which is overwritten.</param>
    public static void SolveStages(ILaguerreSystem system, in TimeStep step, double[] stiffnessTimesState)
    {
        double[] stage = Solve(system, 0, -1, stiffnessTimesState);
        for (int k = 1; k < LaguerreSeries.Stages(step.Order); k++)
        {
            // In stage 1 the equation of stage 0 puts −M V₀/τ for A (u + V₀) − f, which would cancel.
            stage =
                k == 1
                    ? Solve(system, k, -1 / step.Size, system.MassTimes(stage))
                    : Solve(system, k, 1, system.StiffnessTimes(stage));
        }
    }

    /// <summary>Solves a stage whose load is factor · product, plus its part of the source.</summary>
    private static double[] Solve(ILaguerreSystem system, int index, double factor, double[] product)
    {
        if (index == 0 || system.SourceVaries)
        {
            VectorMath.Combine(factor, product, 1, system.SourceInStage(index), product);
        }
        else if (factor != 1)
        {
            TensorPrimitives.Multiply(product, factor, product);
        }

        return system.SolveStage(index, product);
    }
}
