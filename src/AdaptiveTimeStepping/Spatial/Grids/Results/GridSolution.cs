using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>What <see cref="Solution2D"/> and <see cref="Solution3D"/> share. A time is any in the span, or one of the output times if those were given.</summary>
public abstract class GridSolution : Solution
{
    private protected GridSolution(GridHistory history)
        : base(history.Span) => History = history;

    /// <summary>The nodes along x.</summary>
    public Grid1D X => History.Layout.Equation.X;

    /// <summary>The nodes along y.</summary>
    public Grid1D Y => History.Layout.Equation.Y;

    internal GridHistory History { get; }

    /// <summary>
    /// The flux integrated over a whole face, by diffusion and flow together; positive into the domain. It is per unit depth in the plane,
    /// and per radian for a cylinder.
    /// </summary>
    public double BoundaryFlux(Face face, double t) => History.At(t).Inflow(face);

    /// <summary>The integral of u over the domain. For a cylinder it is ∫ u x dx dy: multiply by 2π.</summary>
    public double Integral(double t) => History.At(t).Integral();

    /// <summary>The integral of c u: the heat or mass held, which the scheme conserves while c does not change with time.</summary>
    public double Content(double t) => History.At(t).Integral(History.Layout.Equation.Capacity);

    /// <summary>The solution at every node, the faces included. x varies fastest, then y.</summary>
    public double[] ValuesAt(double t) => History.At(t).Values();

    /// <summary>Writes the header <c>t,x,y,u</c> or <c>t,x,y,z,u</c> and a row for each time and node, in the invariant culture, with digits that read back exactly.</summary>
    /// <param name="writer">Where to write.</param>
    /// <param name="times">The times to write.</param>
    public void WriteCsv(TextWriter writer, IEnumerable<double> times) => WriteRows(Require.NotNull(writer), Trajectory.Readable(times));

    /// <summary>Writes all the <see cref="Solution.Times"/> as CSV.</summary>
    public void WriteCsv(TextWriter writer) => WriteCsv(writer, Times);

    /// <summary>Writes all the <see cref="Solution.Times"/> as CSV to a file, which is replaced if it exists.</summary>
    public void WriteCsv(string path) => WriteCsv(path, Times);

    /// <summary>Writes CSV to a file, which is replaced if it exists.</summary>
    /// <param name="path">The file.</param>
    /// <param name="times">The times to write.</param>
    public void WriteCsv(string path, IEnumerable<double> times)
    {
        double[] readable = Trajectory.Readable(times);
        using StreamWriter writer = File.CreateText(path);
        WriteRows(writer, readable);
    }

    /// <summary>Writes all the <see cref="Solution.Times"/> for ParaView, to a path that ends in <c>.pvd</c>.</summary>
    public void WriteVtk(string path) => WriteVtk(path, Times);

    /// <summary>Writes a time series for ParaView: <c>name.pvd</c>, and beside it <c>name_0000.vtr</c> and so on, one for each time. Existing files are replaced.</summary>
    /// <param name="path">The file to open in ParaView, ending in <c>.pvd</c>. Its folder is made if need be.</param>
    /// <param name="times">The times to write.</param>
    public void WriteVtk(string path, IEnumerable<double> times)
    {
        if (!Require.NotNull(path).EndsWith(".pvd", StringComparison.OrdinalIgnoreCase))
        {
            throw new ArgumentException($"path must end in .pvd, but is \"{path}\".", nameof(path));
        }

        VtkSeries.Write(path, History, Trajectory.Readable(times));
    }

    private void WriteRows(TextWriter writer, double[] times)
    {
        GridLayout layout = History.Layout;
        writer.WriteLine(layout.Dimensions == 2 ? "t,x,y,u" : "t,x,y,z,u");
        foreach (double t in times)
        {
            double[] values = ValuesAt(t);
            for (int i = 0; i < values.Length; i++)
            {
                (double x, double y, double z) = layout.Position(layout.NodeOf(i));
                writer.WriteLine(layout.Dimensions == 2 ? Invariant($"{t},{x},{y},{values[i]}") : Invariant($"{t},{x},{y},{z},{values[i]}"));
            }
        }
    }
}
