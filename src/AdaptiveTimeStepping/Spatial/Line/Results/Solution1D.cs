using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// The result of a one-dimensional run, read by position. A time is any in the span, or one of the output times if
/// those were given.
/// </summary>
public class Solution1D : SpatialSolution
{
    private readonly INodalHistory _history;

    internal Solution1D(ITrajectory trajectory, INodalHistory history)
        : base(trajectory) => _history = history;

    /// <inheritdoc/>
    public override Solution1D Continue(double end, SolverOptions? options = null) =>
        (Solution1D)base.Continue(end, options);

    /// <summary>The solution, linear between nodes. At a contact it is the value on the right.</summary>
    public double ValueAt(double x, double t) => ValueAt(x, t, Side.Right);

    /// <summary>The solution on one side of a contact.</summary>
    public double ValueAt(double x, double t, Side side) => At(t).Value(x, side);

    /// <summary>∂u/∂x, to second order. At an interface or a contact it is the gradient on the right.</summary>
    public double GradientAt(double x, double t) => GradientAt(x, t, Side.Right);

    /// <summary>∂u/∂x on one side of an interface or a contact.</summary>
    public double GradientAt(double x, double t, Side side) => At(t).Gradient(x, side);

    /// <summary>
    /// The flux per unit area through one end, by diffusion and flow together; positive into the domain.
    /// </summary>
    public double BoundaryFlux(Side side, double t) => At(t).Inflow(side);

    /// <inheritdoc/>
    public override double Integral(double t) => At(t).Integral();

    /// <inheritdoc/>
    public override double Content(double t) => At(t).Content();

    /// <summary>
    /// The positions of the values in <see cref="ValuesAt"/>. Both ends are included, and a contact appears twice.
    /// </summary>
    public double[] NodesAt(double t) => [.. At(t).Mesh.Nodes];

    /// <inheritdoc/>
    public override double[] ValuesAt(double t) => At(t).Values();

    /// <inheritdoc/>
    public override double[] LiquidFractionsAt(double t) => At(t).LiquidFractions();

    /// <summary>
    /// The positions, from left to right, of the fronts between solid and liquid: where half has melted.
    /// </summary>
    /// <exception cref="InvalidOperationException">The equation has no phase change.</exception>
    public double[] FrontsAt(double t) => Fronts.OfMelting(_history.MeshAt(t), LiquidFractionsAt(t));

    /// <summary>
    /// The positions, from left to right, at which the solution leaves a bound that it rests on. The first is the
    /// exercise boundary of an American put, and the last that of a call.
    /// </summary>
    /// <exception cref="InvalidOperationException">The equation has no bound.</exception>
    public double[] FreeBoundariesAt(double t)
    {
        WeakForm form = _history.Form;
        Bounds bounds = form.Bounds
            ?? throw new InvalidOperationException("The equation has no LowerBound or UpperBound.");
        Mesh1D mesh = _history.MeshAt(t);
        double[] values = ValuesAt(t);
        return [.. bounds.Data.SelectMany(bound => Fronts.OfBound(mesh, values, AtNodes(bound))).Order()];

        double[] AtNodes(Coefficient bound)
        {
            double[] atNodes = Array.ConvertAll(mesh.Nodes, x => bound.ValueAt(x, _history.DataTime(t)));
            foreach (BoundaryPart end in form.Boundaries.Where(part => part.IsHeld))
            {
                atNodes[mesh.EndNode(end.Side)] = double.NaN;
            }

            return atNodes;
        }
    }

    private Profile1D At(double t) => new(_history, t);

    private protected override void WriteRows(TextWriter writer, double[] times)
    {
        writer.WriteLine("t,x,u");
        foreach (double t in times)
        {
            Profile1D profile = At(t);
            double[] values = profile.Values();
            for (int i = 0; i < values.Length; i++)
            {
                writer.WriteLine(Invariant($"{t},{profile.Mesh.Nodes[i]},{values[i]}"));
            }
        }
    }
}
