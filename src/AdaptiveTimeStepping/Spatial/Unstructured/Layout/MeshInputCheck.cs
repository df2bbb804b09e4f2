using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Refuses an equation that does not fit its mesh.</summary>
internal sealed class MeshInputCheck(MeshLayout layout)
{
    private readonly MeshDiffusion _equation = layout.Equation;
    private readonly ElementMesh _mesh = layout.Equation.Mesh;

    public void Run()
    {
        CheckGeometry();
        CheckContacts();
        WeakForm form = layout.Form;
        foreach (Transport transport in form.Transports)
        {
            CheckRegions(transport.Conductivity, _mesh.DistinctZones);
            CheckRegions(transport.Velocity, []);
        }

        if (form.LimitsFlux && (_equation.Degree == 2 || _equation.Discretization == Discretization.FiniteElements))
        {
            throw Require.Must(
                nameof(_equation.LimitedFlux),
                "be false with Degree 2 or a consistent mass, which cannot be kept from overshooting"
            );
        }

        MeshDrift.Check(form);
        Array.ForEach(form.Tensor?.Crosses ?? [], cross => CheckRegions(cross.Data, []));
        Array.ForEach(form.ContactLaws, law => CheckRegions(law.Equilibrium, []));
        foreach (FormIntegral integral in form.Integrals)
        {
            Zone[] needed = ZonesThatNeed(integral);
            CheckRegions(integral.Data, needed);
            CheckRegions(integral.Ambient, needed);
        }

        foreach (BoundaryPart part in form.Boundaries)
        {
            CheckRegions(part.HeldValue, ZonesBehind(part));
        }

        CheckRegions(nameof(_equation.Initial), _equation.Initial, _mesh.DistinctZones);
        CheckRegions(nameof(_equation.LowerBound), _equation.LowerBound, _mesh.DistinctZones);
        CheckRegions(nameof(_equation.UpperBound), _equation.UpperBound, _mesh.DistinctZones);
        CheckRegions(nameof(_equation.PhaseChange), _equation.PhaseChange?.LatentHeat, []);
    }

    /// <summary>Checks the coordinates and regions of some data, which must have a value in the needed zones.</summary>
    public void CheckRegions(string name, Coefficient? data, Zone[] needed)
    {
        foreach (RegionList list in data?.Within(_mesh.Dimensions, name).RegionLists ?? [])
        {
            Array.ForEach(list.Names, region => _mesh.RequireRegion(region, name));
            foreach (Zone zone in _mesh.DistinctZones)
            {
                string[] given = [.. zone.Regions.Intersect(list.Names)];
                if (given.Length > 1)
                {
                    throw new ArgumentException(
                        $"{name} has values for the regions {Zone.Quote(given)}, which overlap. Give only one of them.",
                        name
                    );
                }

                if (given.Length == 0 && needed.Contains(zone) && list.IsNeededIn(zone))
                {
                    throw new ArgumentException($"{name} has no value for {Describe(zone, list)}.", name);
                }
            }
        }
    }

    private void CheckRegions(NamedCoefficient? data, Zone[] needed) =>
        CheckRegions(data?.Rule.Name ?? "", data?.Coefficient, needed);

    private void CheckContacts()
    {
        foreach (RegionContact contact in _equation.Contacts)
        {
            _mesh.RequireRegion(contact.First, nameof(_equation.Contacts));
            _mesh.RequireRegion(contact.Second, nameof(_equation.Contacts));
            if (Array.Exists(layout.Form.Transports, transport => transport.Velocity.IsNonlinear))
            {
                throw Require.Must(nameof(_equation.Contacts), "be empty if a velocity depends on the solution");
            }
        }
    }

    private void CheckGeometry()
    {
        (Vector3D low, Vector3D high) = _mesh.Geometry.Extent;
        if (_equation.Geometry == Geometry.Cylinder && _mesh.Dimensions == 3)
        {
            throw Require.Must(
                nameof(_equation.Geometry),
                "be Slab for a solid mesh: a Cylinder is made from a plane one"
            );
        }

        if (_equation.Geometry == Geometry.Cylinder && low.X < -BoundarySides.AxisRounding * high.X)
        {
            throw Require.Must(
                nameof(_equation.Mesh),
                Invariant($"lie at x ≥ 0 for a Cylinder, whose radius x is, but reaches x = {low.X}")
            );
        }

        if (_mesh.Dimensions == 2 && !_equation.VelocityZ.IsZero)
        {
            throw Require.Must(nameof(_equation.VelocityZ), "be 0 on a plane mesh");
        }
    }

    /// <summary>
    /// What stores or exchanges needs a material. What is only gained or lost is 0 where it has none.
    /// </summary>
    private Zone[] ZonesThatNeed(FormIntegral integral) =>
        integral switch
        {
            { Kind: IntegralKind.Storage } => _mesh.DistinctZones,
            { Ambient: not null, Region.Part: { } part } => ZonesBehind(part),
            _ => [],
        };

    private Zone[] ZonesBehind(BoundaryPart part) =>
        [.. layout.SidesOf(part).Select(side => _mesh.Zones[side.Element]).Distinct()];

    private string Describe(Zone zone, RegionList given)
    {
        // A region that overlaps one of those given would be refused if it were added.
        IEnumerable<string> overlapping = _mesh
            .DistinctZones.Where(other => given.Names.Any(other.IsIn))
            .SelectMany(other => other.Regions);
        string[] missing = zone.Regions.Except(overlapping).ToArray() is [_, ..] apart ? apart : zone.Regions;
        Vector3D example = _mesh.Geometry.MiddleOf(Array.IndexOf(_mesh.Zones, zone));
        string which =
            zone.Regions.Length > 0
                ? $"the region {Zone.Quote(missing)}"
                : $"the elements that are in no region, as at {example.ToPoint().Describe(_mesh.Dimensions)}";
        return $"{which}. The regions are {Zone.Quote(_mesh.Regions)}";
    }
}
