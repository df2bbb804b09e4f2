using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>The heat that a field holds if its storage is nonlinear. Threads can share it.</summary>
internal sealed class NonlinearContent(WeakForm form, Lattice lattice)
{
    private readonly GridSites _volumes = lattice.Volumes(isSplit: false).Single();
    private readonly Lock _lock = new();
    private SensibleHeat? _sensible;

    /// <summary>∫ H, for a field that has an enthalpy.</summary>
    /// <param name="values">u at each node.</param>
    /// <param name="liquidFractions">Gives the same for the liquid fraction.</param>
    public double Enthalpy(double[] values, Func<double[]> liquidFractions)
    {
        double[] heats = new double[values.Length];
        lock (_lock)
        {
            _sensible ??= new SensibleHeat(form.Capacity, _volumes, origin: 0);
            _sensible.WriteEnthalpies(values, heats);
        }

        if (form.PhaseChange is { } change)
        {
            double[] latentHeats = Melting.SampleLatentHeats(change, _volumes);
            TensorPrimitives.MultiplyAdd<double>(latentHeats, liquidFractions(), heats, heats);
        }

        return VectorMath.LocalDot(_volumes.Weights, heats);
    }

    /// <summary>∫ c u, for one that has none.</summary>
    /// <param name="t">The time.</param>
    /// <param name="values">u at each node.</param>
    /// <param name="solutionAt">Gives the variables at a node.</param>
    public double CapacityTimesValue(double t, double[] values, Func<int, Func<Variable, double>> solutionAt) =>
        values
            .Select(
                (value, node) =>
                    _volumes.Weights[node] * value * form.Capacity.ValueAt(lattice.Position(node), t, solutionAt(node))
            )
            .Sum();
}
