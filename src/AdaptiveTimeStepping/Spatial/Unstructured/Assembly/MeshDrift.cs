namespace AdaptiveTimeStepping;

/// <summary>
/// The non-divergence form on a mesh. K : ∇∇u − v·∇u is ∇·(K ∇u) − (v + ∇·K)·∇u, and the matrix of that is the
/// transpose of the one for a balance whose flow is −(v + ∇·K).
/// </summary>
internal static class MeshDrift
{
    // The step of the central differences of K, as a share of the size of the mesh.
    private const double DifferenceShare = 1e-6;

    /// <summary>The transports of that balance.</summary>
    public static Transport[] Transposed(WeakForm form, MeshGeometry geometry)
    {
        Vector3D steps = DifferenceShare * (geometry.Extent.High - geometry.Extent.Low);
        return
        [
            .. form.Transports.Select(
                (along, axis) => along with { Velocity = along.Velocity with { Coefficient = -Drift(axis) } }
            ),
        ];

        Coefficient Drift(int axis) =>
            Enumerable
                .Range(0, form.Transports.Length)
                .Aggregate(form.Transports[axis].Velocity.Coefficient, (sum, other) =>
                    sum + Slope(Entry(axis, other), other)
                );

        Coefficient Slope(Coefficient data, int axis) =>
            data.Mapped(value =>
                point =>
                    (
                        value(point.With(axis, point[axis] + steps[axis]))
                        - value(point.With(axis, point[axis] - steps[axis]))
                    ) / (2 * steps[axis])
            );

        Coefficient Entry(int axis, int other) =>
            axis == other ? form.Transports[axis].Conductivity.Coefficient : form.Tensor?.Between(axis, other) ?? 0;
    }

    /// <exception cref="ArgumentException">The form has a conductivity whose divergence cannot be taken.</exception>
    public static void Check(WeakForm form)
    {
        IEnumerable<NamedCoefficient> conductivities = form
            .Transports.Select(along => along.Conductivity)
            .Concat(form.Tensor?.Crosses.Select(cross => cross.Data) ?? []);
        NamedCoefficient? unfit = conductivities.FirstOrDefault(data =>
            data.IsNonlinear || data.Coefficient.RegionLists.Length > 0
        ) ?? form.Transports.Select(along => along.Velocity).FirstOrDefault(data => data.IsNonlinear);
        if (form.IsNonDivergence && unfit is not null)
        {
            throw Require.Must(
                unfit.Rule.Name,
                "be a continuous function of position and time alone for the NonDivergence form on a mesh"
            );
        }
    }
}
