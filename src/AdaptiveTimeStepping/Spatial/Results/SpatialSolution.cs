using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// What the solutions on a grid of any dimension or on a mesh share. A time is any in the span, or one of the output
/// times if those were given.
/// </summary>
public abstract class SpatialSolution : Solution
{
    private protected SpatialSolution(ITrajectory trajectory)
        : base(trajectory) { }

    /// <summary>The solution at every node, the boundary included. x varies fastest, then y.</summary>
    public abstract double[] ValuesAt(double t);

    /// <summary>
    /// The integral of u over the domain. A cylinder's is per radian and a sphere's per steradian: multiply by 2π or
    /// 4π.
    /// </summary>
    public abstract double Integral(double t);

    /// <summary>
    /// The <see cref="Integral"/> of c u: the heat or mass held, which the scheme conserves while c does not change
    /// with time. If c depends on u it is that of the enthalpy, ∫ c du from 0, with any latent heat.
    /// </summary>
    public abstract double Content(double t);

    /// <summary>
    /// The share of each node's control volume that has melted, in the order of <see cref="ValuesAt"/>.
    /// </summary>
    /// <exception cref="InvalidOperationException">The equation has no phase change.</exception>
    public abstract double[] LiquidFractionsAt(double t);

    /// <summary>
    /// Writes a header such as <c>t,x,u</c> and a row for each time and node, in the invariant culture, with digits
    /// that read back exactly.
    /// </summary>
    /// <param name="writer">Where to write.</param>
    /// <param name="times">The times to write.</param>
    public void WriteCsv(TextWriter writer, IEnumerable<double> times) =>
        WriteRows(Require.NotNull(writer), Readable(times));

    /// <summary>Writes all the <see cref="Solution.Times"/> as CSV.</summary>
    public void WriteCsv(TextWriter writer) => WriteCsv(writer, Times);

    /// <summary>
    /// Writes all the <see cref="Solution.Times"/> as CSV to a file, which is replaced if it exists. Its folder is made
    /// if need be.
    /// </summary>
    public void WriteCsv(string path) => WriteCsv(path, Times);

    /// <summary>Writes CSV to a file, which is replaced if it exists.</summary>
    /// <param name="path">The file. Its folder is made if need be.</param>
    /// <param name="times">The times to write.</param>
    public void WriteCsv(string path, IEnumerable<double> times)
    {
        double[] readable = Readable(times);
        using var writer = new StreamWriter(OutputFile.Create(path));
        WriteRows(writer, readable);
    }

    private protected abstract void WriteRows(TextWriter writer, double[] times);

    /// <summary>The rows of a solution in two or three dimensions.</summary>
    private protected void WriteRows(TextWriter writer, double[] times, int dimensions, Func<int, Point> positionOf)
    {
        writer.WriteLine(dimensions == 2 ? "t,x,y,u" : "t,x,y,z,u");
        foreach (double t in times)
        {
            double[] values = ValuesAt(t);
            for (int i = 0; i < values.Length; i++)
            {
                (double x, double y, double z) = positionOf(i);
                string position = dimensions == 2 ? Invariant($"{x},{y}") : Invariant($"{x},{y},{z}");
                writer.WriteLine(Invariant($"{t},{position},{values[i]}"));
            }
        }
    }

    /// <summary>
    /// A copy of the times. One whose whole state was not kept is refused before anything is written.
    /// </summary>
    private protected double[] Readable(IEnumerable<double> times)
    {
        double[] all = [.. Require.NotNull(times)];
        foreach (double t in all)
        {
            Trajectory.Read(t, 0, []);
        }

        if (all.Length > 0 && Trajectory is Recorder)
        {
            using var state = new Borrowed(Trajectory.Size);
            Trajectory.Read(all[0], 0, state.Span);
        }

        return all;
    }
}
