using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>The result of a one-dimensional run, read by position. A time is any in the span, or one of the output times if those were given.</summary>
public class Solution1D : Solution
{
    private readonly INodalHistory _history;

    internal Solution1D(ITrajectory trajectory, INodalHistory history)
        : base(trajectory) => _history = history;

    /// <inheritdoc/>
    public override Solution1D Continue(double end, SolverOptions? options = null) => (Solution1D)base.Continue(end, options);

    /// <summary>The solution, linear between nodes. At a contact it is the value on the right.</summary>
    public double ValueAt(double x, double t) => ValueAt(x, t, Side.Right);

    /// <summary>The solution on one side of a contact.</summary>
    public double ValueAt(double x, double t, Side side) => At(t).Value(x, side);

    /// <summary>∂u/∂x, to second order. At an interface or a contact it is the gradient on the right.</summary>
    public double GradientAt(double x, double t) => GradientAt(x, t, Side.Right);

    /// <summary>∂u/∂x on one side of an interface or a contact.</summary>
    public double GradientAt(double x, double t, Side side) => At(t).Gradient(x, side);

    /// <summary>The flux per unit area through one end, by diffusion and flow together; positive into the domain.</summary>
    public double BoundaryFlux(Side side, double t) => At(t).Inflow(side);

    /// <summary>∫ u xᵐ dx. Multiply by 2π for a unit length of a cylinder, and by 4π for a sphere.</summary>
    public double Integral(double t) => At(t).Integral();

    /// <summary>∫ c u xᵐ dx: the heat or mass held, which the scheme conserves while c does not change with time.</summary>
    public double Content(double t) => At(t).Content();

    /// <summary>The positions of the values in <see cref="ProfileAt"/>. Both ends are included, and a contact appears twice.</summary>
    public double[] NodesAt(double t) => [.. At(t).Mesh.Nodes];

    /// <summary>The solution at every node.</summary>
    public double[] ProfileAt(double t) => At(t).Values();

    /// <summary>Writes the header <c>t,x,u</c> and a row for each time and node, in the invariant culture, with digits that read back exactly.</summary>
    /// <param name="writer">Where to write.</param>
    /// <param name="times">The times to write.</param>
    public void WriteCsv(TextWriter writer, IEnumerable<double> times) => WriteRows(Require.NotNull(writer), Trajectory.Readable(times));

    /// <summary>Writes all the <see cref="Solution.Times"/> as CSV with the columns t, x and u.</summary>
    public void WriteCsv(TextWriter writer) => WriteCsv(writer, Times);

    /// <summary>Writes all the <see cref="Solution.Times"/> as CSV to a file, which is replaced if it exists.</summary>
    public void WriteCsv(string path) => WriteCsv(path, Times);

    /// <summary>Writes CSV with the columns t, x and u to a file, which is replaced if it exists.</summary>
    /// <param name="path">The file.</param>
    /// <param name="times">The times to write.</param>
    public void WriteCsv(string path, IEnumerable<double> times)
    {
        double[] readable = Trajectory.Readable(times);
        using StreamWriter writer = File.CreateText(path);
        WriteRows(writer, readable);
    }

    private Profile1D At(double t) => new(_history, t);

    private void WriteRows(TextWriter writer, double[] times)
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
