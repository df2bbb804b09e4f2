namespace AdaptiveTimeStepping;

/// <summary>Reads and writes a steady state as its kind of solution is read and written, without a time.</summary>
public static class SteadyExtensions
{
    /// <inheritdoc cref="SpatialSolution.ValuesAt"/>
    public static double[] Values<TSolution>(this Steady<TSolution> steady)
        where TSolution : SpatialSolution => Require.NotNull(steady).Solution.ValuesAt(steady.Time);

    /// <inheritdoc cref="SpatialSolution.LiquidFractionsAt"/>
    public static double[] LiquidFractions<TSolution>(this Steady<TSolution> steady)
        where TSolution : SpatialSolution => Require.NotNull(steady).Solution.LiquidFractionsAt(steady.Time);

    /// <inheritdoc cref="SpatialSolution.Integral"/>
    public static double Integral<TSolution>(this Steady<TSolution> steady)
        where TSolution : SpatialSolution => Require.NotNull(steady).Solution.Integral(steady.Time);

    /// <inheritdoc cref="SpatialSolution.Content"/>
    public static double Content<TSolution>(this Steady<TSolution> steady)
        where TSolution : SpatialSolution => Require.NotNull(steady).Solution.Content(steady.Time);

    /// <inheritdoc cref="Solution1D.ValueAt(double, double)"/>
    public static double ValueAt(this Steady<Solution1D> steady, double x) => steady.ValueAt(x, Side.Right);

    /// <inheritdoc cref="Solution1D.ValueAt(double, double, Side)"/>
    public static double ValueAt(this Steady<Solution1D> steady, double x, Side side) =>
        Require.NotNull(steady).Solution.ValueAt(x, steady.Time, side);

    /// <inheritdoc cref="Solution1D.GradientAt(double, double)"/>
    public static double GradientAt(this Steady<Solution1D> steady, double x) => steady.GradientAt(x, Side.Right);

    /// <inheritdoc cref="Solution1D.GradientAt(double, double, Side)"/>
    public static double GradientAt(this Steady<Solution1D> steady, double x, Side side) =>
        Require.NotNull(steady).Solution.GradientAt(x, steady.Time, side);

    /// <inheritdoc cref="Solution1D.BoundaryFlux"/>
    public static double BoundaryFlux(this Steady<Solution1D> steady, Side side) =>
        Require.NotNull(steady).Solution.BoundaryFlux(side, steady.Time);

    /// <inheritdoc cref="Solution1D.NodesAt"/>
    public static double[] Nodes(this Steady<Solution1D> steady) =>
        Require.NotNull(steady).Solution.NodesAt(steady.Time);

    /// <inheritdoc cref="Solution1D.FrontsAt"/>
    public static double[] Fronts(this Steady<Solution1D> steady) =>
        Require.NotNull(steady).Solution.FrontsAt(steady.Time);

    /// <inheritdoc cref="Solution1D.FreeBoundariesAt"/>
    public static double[] FreeBoundaries(this Steady<Solution1D> steady) =>
        Require.NotNull(steady).Solution.FreeBoundariesAt(steady.Time);

    /// <inheritdoc cref="Solution2D.ValueAt"/>
    public static double ValueAt(this Steady<Solution2D> steady, double x, double y) =>
        Require.NotNull(steady).Solution.ValueAt(x, y, steady.Time);

    /// <inheritdoc cref="Solution2D.GradientAt"/>
    public static (double X, double Y) GradientAt(this Steady<Solution2D> steady, double x, double y) =>
        Require.NotNull(steady).Solution.GradientAt(x, y, steady.Time);

    /// <inheritdoc cref="Solution3D.ValueAt"/>
    public static double ValueAt(this Steady<Solution3D> steady, double x, double y, double z) =>
        Require.NotNull(steady).Solution.ValueAt(x, y, z, steady.Time);

    /// <inheritdoc cref="Solution3D.GradientAt"/>
    public static (double X, double Y, double Z) GradientAt(
        this Steady<Solution3D> steady,
        double x,
        double y,
        double z
    ) => Require.NotNull(steady).Solution.GradientAt(x, y, z, steady.Time);

    /// <inheritdoc cref="MeshSolution.ValueAt(double, double, double)"/>
    public static double ValueAt(this Steady<MeshSolution> steady, double x, double y) =>
        Require.NotNull(steady).Solution.ValueAt(x, y, steady.Time);

    /// <inheritdoc cref="MeshSolution.GradientAt(double, double, double)"/>
    public static (double X, double Y) GradientAt(this Steady<MeshSolution> steady, double x, double y) =>
        Require.NotNull(steady).Solution.GradientAt(x, y, steady.Time);

    /// <inheritdoc cref="MeshSolution.ValueAt(double, double, double, double)"/>
    public static double ValueAt(this Steady<MeshSolution> steady, double x, double y, double z) =>
        Require.NotNull(steady).Solution.ValueAt(x, y, z, steady.Time);

    /// <inheritdoc cref="MeshSolution.GradientAt(double, double, double, double)"/>
    public static (double X, double Y, double Z) GradientAt(
        this Steady<MeshSolution> steady,
        double x,
        double y,
        double z
    ) => Require.NotNull(steady).Solution.GradientAt(x, y, z, steady.Time);

    /// <inheritdoc cref="GridSolution.BoundaryFlux(Face, double)"/>
    public static double BoundaryFlux<TSolution>(this Steady<TSolution> steady, Face face)
        where TSolution : GridSolution => Require.NotNull(steady).Solution.BoundaryFlux(face, steady.Time);

    /// <inheritdoc cref="GridSolution.BoundaryFlux(string, double)"/>
    public static double BoundaryFlux<TSolution>(this Steady<TSolution> steady, string part)
        where TSolution : GridSolution => Require.NotNull(steady).Solution.BoundaryFlux(part, steady.Time);

    /// <inheritdoc cref="MeshSolution.BoundaryFlux"/>
    public static double BoundaryFlux(this Steady<MeshSolution> steady, string boundary) =>
        Require.NotNull(steady).Solution.BoundaryFlux(boundary, steady.Time);

    /// <inheritdoc cref="MeshSolution.Mean"/>
    public static double Mean(this Steady<MeshSolution> steady, string? region = null) =>
        Require.NotNull(steady).Solution.Mean(steady.Time, region);

    /// <inheritdoc cref="MeshSolution.Minimum"/>
    public static (double Value, double X, double Y, double Z) Minimum(
        this Steady<MeshSolution> steady,
        string? region = null
    ) => Require.NotNull(steady).Solution.Minimum(steady.Time, region);

    /// <inheritdoc cref="MeshSolution.Maximum"/>
    public static (double Value, double X, double Y, double Z) Maximum(
        this Steady<MeshSolution> steady,
        string? region = null
    ) => Require.NotNull(steady).Solution.Maximum(steady.Time, region);

    /// <inheritdoc cref="SpatialSolution.WriteCsv(string)"/>
    public static void WriteCsv<TSolution>(this Steady<TSolution> steady, string path)
        where TSolution : SpatialSolution => Require.NotNull(steady).Solution.WriteCsv(path, [steady.Time]);

    /// <inheritdoc cref="SpatialSolution.WriteCsv(TextWriter)"/>
    public static void WriteCsv<TSolution>(this Steady<TSolution> steady, TextWriter writer)
        where TSolution : SpatialSolution => Require.NotNull(steady).Solution.WriteCsv(writer, [steady.Time]);

    /// <inheritdoc cref="GridSolution.WriteVtk(string)"/>
    public static void WriteVtk<TSolution>(this Steady<TSolution> steady, string path)
        where TSolution : GridSolution => Require.NotNull(steady).Solution.WriteVtk(path, [steady.Time]);

    /// <inheritdoc cref="GridSolution.WriteVtk(string)"/>
    public static void WriteVtk(this Steady<MeshSolution> steady, string path) =>
        Require.NotNull(steady).Solution.WriteVtk(path, [steady.Time]);

    /// <inheritdoc cref="CoupledSolution1D.Field"/>
    public static Steady<Solution1D> Field(this Steady<CoupledSolution1D> steady, int index) =>
        Require.NotNull(steady).With(steady.Solution.Field(index));

    /// <inheritdoc cref="CoupledSolution1D.Field"/>
    public static Steady<TField> Field<TField>(this Steady<CoupledSolution<TField>> steady, int index)
        where TField : SpatialSolution => Require.NotNull(steady).With(steady.Solution.Field(index));
}
