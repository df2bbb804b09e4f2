using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>The fields of a system on one line. It checks that they fit together.</summary>
internal sealed class CoupledLine
{
    private readonly Diffusion1D _first;
    private readonly Mesh1D _mesh;
    private readonly Coupling[] _couplings;
    private readonly bool _isPeriodic;

    public CoupledLine(CoupledDiffusion1D system)
    {
        _couplings = CoupledUnknowns.Checked(system.Couplings, system.Fields.Count, dimensions: 1);
        _first = system.Fields[0];
        _mesh = CoupledUnknowns.InField(0, () => Mesh1D.For(_first));

        _isPeriodic = system.Fields.Any(equation => equation.Left.Condition.IsPeriodic);
        Fields = [.. system.Fields.Select((equation, i) => CoupledUnknowns.InField(i, () => Fit(equation, i)))];
        Unknowns = new CoupledUnknowns([.. Fields], FreeDomain(), _couplings);
    }

    public LineDomain[] Fields { get; }

    public CoupledUnknowns Unknowns { get; }

    // Cross-diffusion does not pass a contact.
    private LineDomain FreeDomain()
    {
        Boundary end = _isPeriodic ? Boundary.Periodic : Boundary.Insulated;
        Contact[] open = [.. _first.Contacts.Select(contact => new Contact(contact.Position, 0))];
        var free = new Diffusion1D(_first.Grid)
        {
            Geometry = _first.Geometry,
            Left = end,
            Right = end,
            Contacts = open,
        };
        return new LineDomain(new Unknowns1D(free, open.Length == 0 ? _mesh : Mesh1D.For(free)));
    }

    private LineDomain Fit(Diffusion1D equation, int field)
    {
        CheckGrid(equation);
        Mesh1D mesh = MeshOf(equation);
        bool hasPeriodicEnd = equation.Left.Condition.IsPeriodic || equation.Right.Condition.IsPeriodic;
        if (_isPeriodic && !hasPeriodicEnd)
        {
            equation = ClosedToRing(equation, field, mesh);
        }

        return new LineDomain(new Unknowns1D(equation, mesh));
    }

    private void CheckGrid(Diffusion1D equation)
    {
        double[] nodes = equation.Grid.Points;
        if (!nodes.AsSpan().SequenceEqual(_first.Grid.Points))
        {
            string rule = Invariant($"have the same {_first.Grid.Points.Length} nodes as in field 0");
            throw Require.Must(nameof(equation.Grid), Invariant($"{rule}, but its {nodes.Length} nodes differ"));
        }

        if (equation.Geometry != _first.Geometry)
        {
            throw Require.Must(
                nameof(equation.Geometry),
                $"be {_first.Geometry}, as in field 0, but is {equation.Geometry}"
            );
        }

        if (equation.Discretization != Discretization.FiniteVolumes)
        {
            string rule = $"be FiniteVolumes in a coupled system, but is {equation.Discretization}";
            throw Require.Must(nameof(equation.Discretization), rule);
        }
    }

    // Each field has its own conductances at the contacts.
    private Mesh1D MeshOf(Diffusion1D equation)
    {
        if (equation.Contacts.Count == 0 && _first.Contacts.Count == 0)
        {
            return _mesh;
        }

        Mesh1D mesh = Mesh1D.For(equation with { Grid = _first.Grid });
        if (!mesh.Nodes.AsSpan().SequenceEqual(_mesh.Nodes))
        {
            throw Require.Must(
                nameof(equation.Contacts),
                "be at the same positions as in field 0. For a field that does not move, give them a conductance of 0"
            );
        }

        return mesh;
    }

    // A field that has no flux needs no boundary conditions, so the default ones give way.
    private Diffusion1D ClosedToRing(Diffusion1D equation, int field, Mesh1D mesh)
    {
        bool isDriven = Array.Exists(_couplings, coupling => coupling.Moves(field));
        bool hasFlux = isDriven || !LineDomain.MovesNothing(WeakForm.Of(equation), mesh);
        bool hasDefaultEnds = equation.Left == Boundary.Insulated && equation.Right == Boundary.Insulated;
        if (hasFlux || !hasDefaultEnds)
        {
            string rule = $"be Periodic, as it is in another field, but is {equation.Left.Condition.Name}";
            throw Require.Must(nameof(equation.Left), rule);
        }

        return equation with
        {
            Left = Boundary.Periodic,
            Right = Boundary.Periodic,
        };
    }
}
