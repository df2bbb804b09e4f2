using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// What <see cref="Solution2D"/> and <see cref="Solution3D"/> share. A time is any in the span, or one of the output
/// times if those were given.
/// </summary>
public abstract class GridSolution : SpatialSolution
{
    private protected GridSolution(GridHistory history)
        : base(history.Span) => History = history;

    /// <summary>The nodes along x.</summary>
    public Grid1D X => History.Layout.Equation.X;

    /// <summary>The nodes along y.</summary>
    public Grid1D Y => History.Layout.Equation.Y;

    internal GridHistory History { get; }

    /// <summary>
    /// The flux integrated over a whole face, by diffusion and flow together; positive into the domain. It is per unit
    /// depth in the plane, and per radian for a cylinder.
    /// </summary>
    public double BoundaryFlux(Face face, double t) => History.At(t).Inflow(face);

    /// <summary>The same through one of the <see cref="GridEquation.FaceParts"/>, by its name.</summary>
    [OverloadResolutionPriority(-1)]
    public double BoundaryFlux(string part, double t) => History.At(t).Inflow(part);

    /// <inheritdoc/>
    public override double Integral(double t) => History.At(t).Integral();

    /// <inheritdoc/>
    public override double Content(double t) => History.At(t).Content();

    /// <inheritdoc/>
    public override double[] ValuesAt(double t) => History.At(t).Values();

    /// <inheritdoc/>
    public override double[] LiquidFractionsAt(double t) => History.At(t).LiquidFractions();

    /// <summary>Writes all the <see cref="Solution.Times"/> for ParaView, to a path that ends in <c>.pvd</c>.</summary>
    public void WriteVtk(string path) => WriteVtk(path, Times);

    /// <summary>
    /// Writes a time series for ParaView: <c>name.pvd</c>, and beside it <c>name_0000.vtr</c> and so on, one for each
    /// time. Existing files are replaced.
    /// </summary>
    /// <param name="path">The file to open in ParaView, ending in <c>.pvd</c>. Its folder is made if need be.</param>
    /// <param name="times">The times to write.</param>
    public void WriteVtk(string path, IEnumerable<double> times) =>
        VtkGrid.Write(VtkSeries.CheckedPath(path), History, Readable(times));

    private protected override void WriteRows(TextWriter writer, double[] times) =>
        WriteRows(writer, times, History.Layout.Dimensions, History.Layout.Lattice.Position);
}
