namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>The problem of samples/HeatSink, with a consistent mass, on any mesh of its sink.geo.</summary>
internal static class Sink
{
    public const double End = 300;
    public const double Power = 1e8;
    public const double Transfer = 50;

    public static readonly (string Region, double Conductivity, double Capacity)[] Materials =
    [
        ("chip", 20, 1.6e6),
        ("metal", 200, 2.4e6),
    ];

    public static double[] OutputTimes { get; } = [.. Enumerable.Range(1, 10).Select(i => End * i / 10)];

    public static MeshDiffusion On(ElementMesh mesh) =>
        new(mesh)
        {
            Discretization = Discretization.FiniteElements,
            Conductivity = Coefficient.ByRegion([
                .. Materials.Select(of => (of.Region, Coefficient.Constant(of.Conductivity))),
            ]),
            Capacity = Coefficient.ByRegion([
                .. Materials.Select(of => (of.Region, Coefficient.Constant(of.Capacity))),
            ]),
            Source = Coefficient.ByRegion(("chip", Power)),
            Boundaries = [("cooled", Boundary.Robin(Transfer, 0))],
        };

    /// <summary>From the file to the value at the hottest node at the end.</summary>
    public static double Hottest(string file, Scheme? scheme = null, double tolerance = 1e-6)
    {
        var options = new SolverOptions
        {
            Scheme = scheme,
            RelativeTolerance = tolerance,
            OutputTimes = OutputTimes,
        };
        return On(ElementMesh.Read(file)).Solve(0, End, options).Maximum(End).Value;
    }
}
