namespace AdaptiveTimeStepping;

/// <summary>The unknowns of a run on one mesh, with the eliminated end nodes put back.</summary>
/// <param name="unknowns">Where the unknowns sit.</param>
/// <param name="span">The times that have been reached.</param>
/// <param name="read">Reads the unknowns at a time, from an offset on.</param>
internal sealed class FixedMeshHistory(Unknowns1D unknowns, ITrajectory span, Action<double, int, Span<double>> read)
    : INodalHistory
{
    public Diffusion1D Equation { get; } =
        unknowns.Equation with
        {
            Left = unknowns.Equation.Left.Replayed(span.History),
            Right = unknowns.Equation.Right.Replayed(span.History),
        };

    public Mesh1D MeshAt(double t) => unknowns.Mesh;

    public double DataTime(double t) => DataTime(t, span);

    public static double DataTime(double t, ITrajectory span) =>
        span.History.DataTime(Timeline.Within(t, span.Start, span.End, nameof(t)), span.Start);

    public void Read(double t, int first, Span<double> values)
    {
        int from = Math.Max(first, unknowns.First),
            to = Math.Min(first + values.Length, unknowns.First + unknowns.Count);
        read(t, from - unknowns.First, values[(from - first)..(to - first)]);
        if (from > first)
        {
            values[0] = Prescribed(Side.Left, t);
        }

        if (to < first + values.Length)
        {
            if (unknowns.IsPeriodic)
            {
                read(t, 0, values[^1..]);
            }
            else
            {
                values[^1] = Prescribed(Side.Right, t);
            }
        }
    }

    private double Prescribed(Side side, double t) =>
        (side == Side.Left ? Equation.Left : Equation.Right).Value.ValueAt(unknowns.End(side).X, DataTime(t));
}
