namespace AdaptiveTimeStepping;

/// <summary>The unknowns of a run on one mesh, with the eliminated end nodes put back.</summary>
/// <param name="unknowns">Where the unknowns sit.</param>
/// <param name="span">The times that have been reached.</param>
/// <param name="read">Reads the unknowns.</param>
internal sealed class FixedMeshHistory(Unknowns1D unknowns, ITrajectory span, StateReader read) : INodalHistory
{
    public Diffusion1D Equation => unknowns.Equation;

    public WeakForm Form { get; } = unknowns.Form.Replayed(span.History);

    public NonlinearContent? Content { get; } = NonlinearContent.On(new Lattice([unknowns.Mesh]), unknowns.Form);

    /// <inheritdoc cref="INodalHistory.DataTime"/>
    public static double DataTime(double t, ITrajectory span) =>
        span.History.DataTime(Timeline.Within(t, span.Start, span.End, nameof(t)), span.Start);

    public double DataTime(double t) => DataTime(t, span);

    public Mesh1D MeshAt(double t) => unknowns.Mesh;

    public void Read(double t, int first, Span<double> values)
    {
        ReadStates(t, first, values);
        if (unknowns.States.AreValues)
        {
            return;
        }

        NodalStates.Reader states = unknowns.States.At(DataTime(t), Form);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = states.ValueOf(first + i, unknowns.Axis.At(first + i), values[i]);
        }
    }

    public double[] LiquidFractions(double t)
    {
        Melting melting = unknowns.States.Melting ?? throw Melting.Missing();
        double[] states = new double[unknowns.Mesh.Nodes.Length];
        ReadStates(t, 0, states);
        return [.. states.Select((state, node) => melting.FractionOf(unknowns.Axis.At(node), state))];
    }

    /// <summary>Reads the unknowns of the nodes from the first on, and the values of held ones.</summary>
    private void ReadStates(double t, int first, Span<double> values)
    {
        int end = first + values.Length;
        int from = Math.Max(first, unknowns.First);
        int to = Math.Min(end, unknowns.First + unknowns.Count);
        read(t, from - unknowns.First, values[(from - first)..(to - first)]);
        if (from > first)
        {
            values[0] = HeldValue(Side.Left, t);
        }

        if (to < end && unknowns.IsPeriodic)
        {
            read(t, 0, values[^1..]);
        }
        else if (to < end)
        {
            values[^1] = HeldValue(Side.Right, t);
        }
    }

    private double HeldValue(Side side, double t) =>
        Form.End(0, side).HeldValue!.Coefficient.ValueAt(unknowns.Mesh.EndPosition(side), DataTime(t));
}
