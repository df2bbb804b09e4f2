namespace AdaptiveTimeStepping;

/// <summary>
/// The flow through a named boundary of a mesh, in the scheme's own terms, so that the flows through all boundaries add
/// up to the change in content. Its sides may have any conditions, under other names too.
/// </summary>
internal sealed class BoundaryBalance
{
    private readonly NodalGains _laws;
    private readonly Patch[] _held;
    private readonly MeshSites _periodic;
    private readonly MeshSites _periodicTwins;

    /// <exception cref="ArgumentException">The mesh has no such boundary.</exception>
    public BoundaryBalance(MeshLayout layout, WeakForm form, FieldContext context, string boundary)
    {
        ElementMesh mesh = layout.Space.Mesh;
        Patch[] sides = mesh.SidesOf(boundary, nameof(boundary));
        bool hasCondition = form.Boundaries.SelectMany(layout.SidesOf).Intersect(sides).Any();
        if (!hasCondition && Array.TrueForAll(sides, side => mesh.Geometry.Neighbours.Beyond(side) is not null))
        {
            throw new ArgumentException(
                $"The boundary \"{boundary}\" lies inside the mesh and has no condition, so nothing enters there. "
                    + "For what crosses it, read GradientAt.",
                nameof(boundary)
            );
        }

        _laws = new NodalGains(ElementSet.Behind(layout, sides), form.BoundaryLaws(), context with { Couplings = [] });
        _held = [.. layout.HeldSides.Intersect(sides)];
        Dictionary<Patch, Patch> twins = layout
            .Seams.SelectMany(seam => new[] { (seam.Near, seam.Far), (seam.Far, seam.Near) })
            .ToDictionary();
        _periodic = new MeshSites(layout.Space, Array.FindAll(sides, twins.ContainsKey));
        _periodicTwins = new MeshSites(layout.Space, Array.ConvertAll(_periodic.Patches, side => twins[side]));
    }

    public double Inflow(MeshProfile profile)
    {
        double byLaw = _laws.At(profile.DataTime, profile.Fields).Sum();
        double held = _held.Length > 0 ? profile.History.Held.Inflow(profile, _held) : 0;

        // No balance tells what crosses a periodic pair, so that is the mean by the gradients on its two sides.
        return byLaw + held + (0.5 * (ByGradient(_periodic) - ByGradient(_periodicTwins)));

        double ByGradient(MeshSites sides) => sides.All.Sum(site => site.Weight * HeldBalance.InflowAt(site, profile));
    }
}
