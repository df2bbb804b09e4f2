using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>The unknowns of all fields, interleaved by node so that the matrices are banded. It checks that the fields fit together.</summary>
internal sealed class CoupledUnknowns
{
    public CoupledUnknowns(CoupledDiffusion1D system)
    {
        foreach (CouplingBlock block in system.Couplings.SelectMany(coupling => coupling.Blocks))
        {
            int last = Math.Max(block.Field, block.Other);
            if (last >= system.Fields.Count)
            {
                throw Require.OutOfRange(
                    nameof(system.Couplings),
                    last,
                    Invariant($"between fields numbered from 0 to {system.Fields.Count - 1}")
                );
            }
        }

        Couplings = [.. system.Couplings.Where(coupling => !coupling.Coefficient.IsZero)];
        Diffusion1D first = system.Fields[0];
        Mesh1D mesh = InField(0, () => Mesh1D.For(first));
        bool isPeriodic = system.Fields.Any(equation => equation.Left.Kind == BoundaryKind.Periodic);
        Fields =
        [
            .. system.Fields.Select((equation, i) => InField(i, () => Fit(equation, i, first, mesh, isPeriodic))),
        ];
        Boundary free = isPeriodic ? Boundary.Periodic : Boundary.Insulated;
        Nodes = new Unknowns1D(first with { Left = free, Right = free }, mesh);

        Indices = Array.ConvertAll(Fields, unknowns => new int[unknowns.Count]);
        for (int node = 0; node < Nodes.Count; node++)
        {
            for (int i = 0; i < Fields.Length; i++)
            {
                if (Fields[i].At(node) is >= 0 and int own)
                {
                    Indices[i][own] = Count++;
                }
            }
        }
    }

    public Unknowns1D[] Fields { get; }

    /// <summary>Those that are not zero.</summary>
    public Coupling[] Couplings { get; }

    /// <summary>Every distinct node, whether or not a field is prescribed there.</summary>
    public Unknowns1D Nodes { get; }

    /// <summary>For each field, the rising places of its own unknowns among all.</summary>
    public int[][] Indices { get; }

    public int Count { get; }

    /// <summary>Whether an equation by itself moves nothing between nodes.</summary>
    public static bool IsImmobile(Diffusion1D equation) =>
        equation.Conductivity.IsZero
        && equation.Velocity.IsZero
        && equation.Contacts.All(contact => contact.Conductance == 0);

    /// <summary>Adds the number of the field to a complaint about its data.</summary>
    public static T InField<T>(int field, Func<T> build)
    {
        try
        {
            return build();
        }
        catch (ArgumentException exception)
        {
            string suffix = new ArgumentException("", exception.ParamName).Message;
            string message = exception.Message.EndsWith(suffix, StringComparison.Ordinal)
                ? exception.Message[..^suffix.Length]
                : exception.Message;
            throw new ArgumentException(Invariant($"In field {field}: {message}"), exception.ParamName, exception);
        }
    }

    /// <summary>The unknown of a field at a node; −1 at a Dirichlet end.</summary>
    public int At(int field, int node) => Fields[field].At(node) is >= 0 and int own ? Indices[field][own] : -1;

    public Probe ProbeAt(int field, double x, Side side, string name) =>
        Fields[Require.InRange(field, 0, Fields.Length - 1)]
            .ProbeAt(x, side, name)
            .Renumbered(Count, own => Indices[field][own]);

    private static ArgumentException Misfit(string name, string rule) => new($"{name} must {rule}.", name);

    private Unknowns1D Fit(Diffusion1D equation, int field, Diffusion1D first, Mesh1D mesh, bool isPeriodic)
    {
        if (!equation.Grid.Points.AsSpan().SequenceEqual(first.Grid.Points))
        {
            throw Misfit(
                nameof(equation.Grid),
                Invariant(
                    $"have the same {first.Grid.Points.Length} nodes as in field 0, but its {equation.Grid.Points.Length} nodes differ"
                )
            );
        }

        if (equation.Geometry != first.Geometry)
        {
            throw Misfit(nameof(equation.Geometry), $"be {first.Geometry}, as in field 0, but is {equation.Geometry}");
        }

        if (equation.Discretization != Discretization.FiniteVolumes)
        {
            throw Misfit(
                nameof(equation.Discretization),
                $"be FiniteVolumes in a coupled system, but is {equation.Discretization}"
            );
        }

        Mesh1D own =
            equation.Contacts.Count + first.Contacts.Count == 0
                ? mesh
                : Mesh1D.For(equation with { Grid = first.Grid });
        if (!own.Nodes.AsSpan().SequenceEqual(mesh.Nodes))
        {
            throw Misfit(
                nameof(equation.Contacts),
                "be at the same positions as in field 0. For a field that does not move, give them a conductance of 0"
            );
        }

        if (isPeriodic && equation.Left.Kind != BoundaryKind.Periodic && equation.Right.Kind != BoundaryKind.Periodic)
        {
            // A field that has no flux needs no boundary conditions, so the default ones give way.
            bool hasNoEnds =
                IsImmobile(equation)
                && !Array.Exists(Couplings, coupling => coupling.Moves(field))
                && equation.Left == Boundary.Insulated
                && equation.Right == Boundary.Insulated;
            equation = hasNoEnds
                ? equation with
                {
                    Left = Boundary.Periodic,
                    Right = Boundary.Periodic,
                }
                : throw Misfit(
                    nameof(equation.Left),
                    $"be Periodic, as it is in another field, but is {equation.Left.Kind}"
                );
        }

        return new Unknowns1D(equation, own);
    }
}
