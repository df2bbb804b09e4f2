namespace AdaptiveTimeStepping;

/// <summary>The nodal values of one field, with the equation and the mesh by which gradients and fluxes are to be read from them.</summary>
internal sealed class FieldHistory(INodalHistory nodal, Diffusion1D equation, Mesh1D mesh) : INodalHistory
{
    public Diffusion1D Equation => equation;

    /// <summary>The history of each field, whose boundary fluxes include cross-diffusion.</summary>
    /// <param name="unknowns">Where the unknowns sit.</param>
    /// <param name="span">The times that have been reached.</param>
    /// <param name="read">Reads the unknowns of all fields at a time, from an offset on.</param>
    public static INodalHistory[] ForAll(
        CoupledUnknowns unknowns,
        ITrajectory span,
        Action<double, int, Span<double>> read
    )
    {
        INodalHistory[] plain =
        [
            .. unknowns.Fields.Select(
                (field, i) =>
                    new FixedMeshHistory(field, span, new FieldTrajectory(span, unknowns.Indices[i], read).Read)
            ),
        ];
        return [.. unknowns.Fields.Select(Coupled)];

        INodalHistory Coupled(Unknowns1D field, int i)
        {
            Diffusion1D own = plain[i].Equation;
            INodalHistory[] fluxes =
            [
                plain[i],
                .. unknowns
                    .Couplings.Where(coupling => coupling.Moves(i))
                    .Select(coupling => CrossFlux(coupling, plain[coupling.Blocks[0].Other])),
            ];
            Boundary Whole(Boundary end, Side side) =>
                fluxes.Length > 1 && end.Kind is BoundaryKind.Dirichlet or BoundaryKind.Periodic
                    ? Boundary.Flux(t => fluxes.Sum(part => new Profile1D(part, StateTime(t)).Inflow(side)))
                    : end;

            // The reaction is read only to find where data jump, so that no gradient is taken across such a node.
            Coefficient jumps = unknowns
                .Couplings.Where(coupling => Array.Exists(coupling.Blocks, block => block.Field == i))
                .Aggregate(own.Reaction, (sum, coupling) => sum + coupling.Coefficient);
            return new FieldHistory(
                plain[i],
                own with
                {
                    Left = Whole(own.Left, Side.Left),
                    Right = Whole(own.Right, Side.Right),
                    Reaction = jumps,
                },
                field.Mesh
            );
        }

        // The inverse of DataTime: boundary data are read just before a breakpoint, but the state is kept at it.
        double StateTime(double dataTime)
        {
            double[] breakpoints = span.History.Breakpoints;
            int next = ~Array.BinarySearch(breakpoints, dataTime);
            return
                next >= 0
                && next < breakpoints.Length
                && breakpoints[next] <= span.End
                && plain[0].DataTime(breakpoints[next]) == dataTime
                ? breakpoints[next]
                : dataTime;
        }
    }

    public Mesh1D MeshAt(double t) => mesh;

    public double DataTime(double t) => nodal.DataTime(t);

    public void Read(double t, int first, Span<double> values) => nodal.Read(t, first, values);

    // Cross-diffusion is the flux that the other field would have with this conductivity, at ends that do not prescribe it.
    private static FieldHistory CrossFlux(Coupling coupling, INodalHistory other)
    {
        Diffusion1D source = other.Equation;
        Boundary end = source.Left.Kind == BoundaryKind.Periodic ? Boundary.Periodic : Boundary.Dirichlet(0);
        Diffusion1D flux = source with
        {
            Conductivity = coupling.Coefficient,
            Velocity = 0,
            Left = end,
            Right = end,
            Contacts = [.. source.Contacts.Select(contact => new Contact(contact.Position, 0))],
        };
        return new FieldHistory(other, flux, Mesh1D.For(flux));
    }
}
