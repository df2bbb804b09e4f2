namespace AdaptiveTimeStepping;

/// <summary>The nodes of a mesh that carry unknowns: all but a Dirichlet end and the second copy of a periodic end.</summary>
internal sealed class Unknowns1D : ISites
{
    private readonly double[] _volumes;

    public Unknowns1D(Diffusion1D equation, Mesh1D mesh)
    {
        (Equation, Mesh) = (equation, mesh);
        (First, Count) = EndRules.Unknowns(
            mesh,
            equation.Left,
            equation.Right,
            (nameof(equation.Grid), nameof(equation.Left), nameof(equation.Right))
        );
        _volumes = IsPeriodic
            ? [mesh.Volumes[0] + mesh.Volumes[^1], .. mesh.Volumes.AsSpan(1, Count - 1)]
            : mesh.Volumes;
    }

    public Diffusion1D Equation { get; }

    public Mesh1D Mesh { get; }

    /// <summary>The node of the first unknown.</summary>
    public int First { get; }

    public int Count { get; }

    public bool IsPeriodic => Equation.Left.Kind == BoundaryKind.Periodic;

    public ReadOnlySpan<double> Volumes => _volumes.AsSpan(First, Count);

    public double Position(int index) => Mesh.Nodes[First + index];

    /// <summary>The unknown at a node; −1 at a Dirichlet end.</summary>
    public int At(int node) =>
        node - First < Count ? node - First
        : IsPeriodic ? 0
        : -1;

    /// <summary>The values at all nodes, with those of the Dirichlet ends at a time.</summary>
    public double[] Expand(ReadOnlySpan<double> state, double t)
    {
        double[] values = GC.AllocateUninitializedArray<double>(Mesh.Nodes.Length);
        state.CopyTo(values.AsSpan(First));
        values[0] = First == 0 ? state[0] : Prescribed(Side.Left, t);
        values[^1] = At(Mesh.Cells) is >= 0 and int last ? state[last] : Prescribed(Side.Right, t);
        return values;
    }

    public Probe ProbeAt(double x, Side side, string name)
    {
        (int cell, x) = Mesh.Locate(x, side, name);
        double share = (x - Mesh.Nodes[cell]) / (Mesh.Nodes[cell + 1] - Mesh.Nodes[cell]);
        return new Probe(
            Count,
            [
                (1 - share, At(cell), t => Prescribed(Side.Left, t)),
                (share, At(cell + 1), t => Prescribed(Side.Right, t)),
            ]
        );
    }

    /// <summary>The checked value of a Dirichlet end.</summary>
    public double Prescribed(Side side, double t)
    {
        (Boundary condition, double x, _) = End(side);
        return new DataRule(side == Side.Left ? nameof(Equation.Left) : nameof(Equation.Right)).Check(
            condition.Value.ValueAt(x, t),
            x,
            t
        );
    }

    /// <summary>The condition at an end, the position of that end, and the unknown nearest to it.</summary>
    public (Boundary Condition, double X, int Unknown) End(Side side) =>
        side == Side.Left ? (Equation.Left, Mesh.Nodes[0], 0) : (Equation.Right, Mesh.Nodes[^1], Count - 1);

    public void Sample(Func<double, double, double> data, double t, Span<double> result)
    {
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = Mesh.Mean(First + i, data, t);
        }

        if (IsPeriodic)
        {
            result[0] += (Mesh.Mean(Count, data, t) - result[0]) * (Mesh.Volumes[Count] / _volumes[0]);
        }
    }
}
