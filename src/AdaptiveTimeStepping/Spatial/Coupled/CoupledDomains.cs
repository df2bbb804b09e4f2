using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Puts the fields of a system on their grid or mesh, and checks that they fit together.</summary>
internal static class CoupledDomains
{
    public static CoupledUnknowns OnGrid(IReadOnlyList<GridEquation> fields, IReadOnlyList<Coupling> couplings)
    {
        Coupling[] active = CoupledUnknowns.Checked(couplings, fields.Count, fields[0].Dimensions);
        Array.ForEach(active, coupling => coupling.Data.Coefficient.WithoutRegions(coupling.Data.Rule.Name));
        GridLayout[] layouts =
        [
            .. fields.Select((equation, i) => CoupledUnknowns.InField(i, () => new GridLayout(equation))),
        ];
        GridLayout first = layouts[0];
        RequireSame(layouts, nameof(Diffusion2D.Geometry), layout => new[] { layout.Equation.GeometryAlongX });
        foreach (GridAxis axis in first.RealAxes)
        {
            RequireSame(
                layouts,
                $"{Point.Name(axis.Index).ToUpperInvariant()}, with the places of its contacts,",
                layout => layout.Axes[axis.Index].Mesh.Nodes
            );
        }

        RequireSame(layouts, "The periodic faces", layout => layout.RealAxes.Select(axis => axis.IsPeriodic));
        BoundaryPart[] freeFaces = Array.ConvertAll(first.Form.Boundaries[..(2 * first.Dimensions)], face =>
            face.IsPeriodic ? face : face with { Condition = Boundary.Insulated.Condition, HeldValue = null }
        );
        var free = new GridLayout(first.Equation, new WeakForm(first.Dimensions, freeFaces));
        return new CoupledUnknowns([.. layouts.Select(layout => layout.CreateDomain())], free.CreateDomain(), active);
    }

    public static CoupledUnknowns OnMesh(
        IReadOnlyList<MeshDiffusion> fields,
        IReadOnlyList<Coupling> couplings,
        double start
    )
    {
        MeshDiffusion first = fields[0];
        Coupling[] active = CoupledUnknowns.Checked(couplings, fields.Count, first.Mesh.Dimensions);
        RequireSame(fields, nameof(first.Mesh), equation => new[] { equation.Mesh });
        RequireSame(fields, nameof(first.Degree), equation => new[] { equation.Degree });
        RequireSame(fields, nameof(first.Geometry), equation => new[] { equation.Geometry });
        RequireSame(fields, "The regions of the Contacts", equation =>
            equation
                .Contacts.SelectMany(contact =>
                    new[] { (contact.First, contact.Second), (contact.Second, contact.First) }
                )
                .Order()
        );
        RequireSame(fields, "The periodic boundaries", equation =>
            PeriodicIn(equation).Select(named => named.Name).Order(StringComparer.Ordinal)
        );
        MeshLayout[] layouts =
        [
            .. fields.Select((equation, i) => CoupledUnknowns.InField(i, () => new MeshLayout(equation))),
        ];
        RequireSame(layouts, nameof(first.Discretization), layout => new[] { layout.IsLumped });

        // Cross-diffusion does not pass a contact.
        var free = new MeshLayout(
            new MeshDiffusion(first.Mesh)
            {
                Degree = first.Degree,
                Geometry = first.Geometry,
                Discretization = layouts[0].IsLumped
                    ? Discretization.LumpedFiniteElements
                    : Discretization.FiniteElements,
                Boundaries = [.. PeriodicIn(first)],
                Contacts = [.. first.Contacts.Select(contact => new RegionContact(contact.First, contact.Second, 0))],
            }
        );
        Array.ForEach(active, coupling =>
            new MeshInputCheck(free).CheckRegions(coupling.Data.Rule.Name, coupling.Data.Coefficient, needed: [])
        );
        return new CoupledUnknowns(
            [.. layouts.Select(layout => new MeshDomain(layout, start))],
            new MeshDomain(free),
            active
        );
    }

    private static IEnumerable<(string Name, Boundary Condition)> PeriodicIn(MeshDiffusion equation) =>
        equation.Boundaries.Where(named => named.Condition.Condition.IsPeriodic);

    private static void RequireSame<TField, TItem>(
        IReadOnlyList<TField> fields,
        string name,
        Func<TField, IEnumerable<TItem>> property
    )
    {
        for (int field = 1; field < fields.Count; field++)
        {
            if (!property(fields[field]).SequenceEqual(property(fields[0])))
            {
                throw new ArgumentException(
                    Invariant($"In field {field}: {name} must be the same as in field 0."),
                    nameof(fields)
                );
            }
        }
    }
}
