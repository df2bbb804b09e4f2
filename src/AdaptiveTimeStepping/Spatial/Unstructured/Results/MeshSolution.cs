namespace AdaptiveTimeStepping;

/// <summary>
/// The result of a run on a mesh, read by position. A time is any in the span, or one of the output times if those were
/// given.
/// </summary>
public sealed class MeshSolution : SpatialSolution
{
    internal MeshSolution(MeshHistory history)
        : base(history.Span) => History = history;

    /// <summary>The mesh of the equation.</summary>
    public ElementMesh Mesh => History.Layout.Space.Mesh;

    /// <summary>
    /// The nodes that carry the solution, in the order of <see cref="ValuesAt"/>. With degree 1 they are the corners of
    /// the elements, in the order of the file. A node on a contact comes again at the end, for its other side.
    /// </summary>
    public IReadOnlyList<(double X, double Y, double Z)> Nodes =>
        field ??= Array.AsReadOnly(Array.ConvertAll(History.Layout.Space.Positions, position => position.ToTuple()));

    internal MeshHistory History { get; }

    /// <summary>The solution on a plane mesh. On a contact it is that of either side.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The point is outside the mesh.</exception>
    public double ValueAt(double x, double y, double t) => History.At(t).Value(new Point(x, y), coordinates: 2);

    /// <summary>The solution in a solid. On a contact it is that of either side.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The point is outside the mesh.</exception>
    public double ValueAt(double x, double y, double z, double t) =>
        History.At(t).Value(new Point(x, y, z), coordinates: 3);

    /// <summary>∇u in the element at a point, which is of one order less than the value.</summary>
    public (double X, double Y) GradientAt(double x, double y, double t) =>
        History.At(t).Gradient(new Point(x, y), coordinates: 2).ToPair();

    /// <inheritdoc cref="GradientAt(double, double, double)"/>
    public (double X, double Y, double Z) GradientAt(double x, double y, double z, double t) =>
        History.At(t).Gradient(new Point(x, y, z), coordinates: 3).ToTuple();

    /// <summary>
    /// The flux integrated over a named boundary, by diffusion and flow together; positive into the domain. It is per
    /// unit depth in the plane, and per radian for a cylinder.
    /// </summary>
    public double BoundaryFlux(string boundary, double t) => History.At(t).Inflow(boundary);

    /// <summary>The mean of u by volume, over the whole mesh or a region.</summary>
    public double Mean(double t, string? region = null) => History.At(t).Mean(region);

    /// <summary>The least value at the nodes of the whole mesh or a region, and where it is.</summary>
    public (double Value, double X, double Y, double Z) Minimum(double t, string? region = null) =>
        History.At(t).Extreme(-1, region);

    /// <summary>The greatest value at the nodes of the whole mesh or a region, and where it is.</summary>
    public (double Value, double X, double Y, double Z) Maximum(double t, string? region = null) =>
        History.At(t).Extreme(1, region);

    /// <inheritdoc/>
    public override double Integral(double t) => History.At(t).Integral();

    /// <inheritdoc/>
    public override double Content(double t) => History.At(t).Content();

    /// <summary>The solution at all the <see cref="Nodes"/>.</summary>
    public override double[] ValuesAt(double t) => History.At(t).ShownValues();

    /// <inheritdoc/>
    public override double[] LiquidFractionsAt(double t) => History.At(t).LiquidFractions();

    /// <inheritdoc/>
    public override MeshSolution Continue(double end, SolverOptions? options = null) =>
        (MeshSolution)base.Continue(end, options);

    /// <inheritdoc cref="GridSolution.WriteVtk(string)"/>
    public void WriteVtk(string path) => WriteVtk(path, Times);

    /// <summary>
    /// Writes a time series for ParaView: <c>name.pvd</c>, and beside it <c>name_0000.vtu</c> and so on, one for each
    /// time. Existing files are replaced.
    /// </summary>
    /// <inheritdoc cref="GridSolution.WriteVtk(string, IEnumerable{double})" path="/param"/>
    public void WriteVtk(string path, IEnumerable<double> times) =>
        VtkMesh.Write(VtkSeries.CheckedPath(path), History, Readable(times));

    private protected override void WriteRows(TextWriter writer, double[] times) =>
        WriteRows(writer, times, Mesh.Dimensions, History.Layout.Space.PointOf);
}
