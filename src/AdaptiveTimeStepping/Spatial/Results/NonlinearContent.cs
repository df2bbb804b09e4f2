using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>The heat that a field holds if its storage is nonlinear. Threads can share it.</summary>
/// <param name="form">Its equation.</param>
/// <param name="positionOf">Gives the position of a node.</param>
/// <param name="volumes">A site for every node, where a sample is the mean over its volume.</param>
/// <param name="weights">The weight of every node in an integral.</param>
internal sealed class NonlinearContent(WeakForm form, Func<int, Point> positionOf, ISites volumes, double[] weights)
{
    private readonly Lock _lock = new();
    private SensibleHeat? _sensible;

    /// <summary>Null if the storage is linear.</summary>
    public static NonlinearContent? On(Lattice lattice, WeakForm form)
    {
        GridSites? volumes = form.HasNonlinearStorage ? lattice.Volumes(isSplit: false).Single() : null;
        return volumes is null ? null : new NonlinearContent(form, lattice.Position, volumes, volumes.Weights);
    }

    /// <summary>∫ H, for a field that has an enthalpy.</summary>
    /// <param name="values">u at each node.</param>
    /// <param name="liquidFractions">Gives the same for the liquid fraction.</param>
    public double Enthalpy(double[] values, Func<double[]> liquidFractions)
    {
        double[] heats = new double[values.Length];
        lock (_lock)
        {
            _sensible ??= new SensibleHeat(form.Capacity, volumes, origin: 0);
            _sensible.WriteEnthalpies(values, heats);
        }

        if (form.PhaseChange is { } change)
        {
            double[] latentHeats = Melting.SampleLatentHeats(change, volumes);
            TensorPrimitives.MultiplyAdd<double>(latentHeats, liquidFractions(), heats, heats);
        }

        return VectorMath.LocalDot(weights, heats);
    }

    /// <summary>∫ c u, for one that has none.</summary>
    /// <param name="t">The time.</param>
    /// <param name="values">u at each node.</param>
    /// <param name="solutionAt">Gives the variables at a node.</param>
    public double CapacityTimesValue(double t, double[] values, Func<int, Func<Variable, double>> solutionAt) =>
        values
            .Select(
                (value, node) => weights[node] * value * form.Capacity.ValueAt(positionOf(node), t, solutionAt(node))
            )
            .Sum();
}
