// A chip under a finned heat sink is switched on. Temperatures are in kelvins above the air.
using AdaptiveTimeStepping;

const double End = 300;
const int Outputs = 10;
const int Failure = 1;
const int BadArguments = 2;
const string Folder = "artifacts/heat-sink";
const string Usage = """
    Usage: HeatSink [FILE.msh] [--consistent] [--quadratic] [--millimetres]
    The mesh needs the volumes "chip" and "metal" and the surface "cooled", as in sink.geo. With no file it is a small
    mesh of that. The options ask for a consistent mass, for degree 2, and for a file that is not in metres.
    """;

if (args is ["--help" or "-h"])
{
    Console.WriteLine(Usage);
    return 0;
}

string[] files = [.. args.Except(["--consistent", "--quadratic", "--millimetres"])];
if (files.Length > 1 || files.Any(file => file.StartsWith('-')))
{
    Console.Error.WriteLine($"Expected options and at most one file, but got {string.Join(' ', files)}.\n{Usage}");
    return BadArguments;
}

try
{
    ElementMesh mesh = ElementMesh.Read(files.FirstOrDefault() ?? Path.Combine(AppContext.BaseDirectory, "sink.msh"));
    mesh = args.Contains("--millimetres") ? mesh.Scaled(0.001) : mesh;
    Console.WriteLine($"{mesh.NodeCount} nodes, {mesh.ElementCount} elements");
    MeshSolution solution = Solve(mesh, args.Contains("--consistent"), degree: args.Contains("--quadratic") ? 2 : 1);
    Report(solution);
    return 0;
}
catch (Exception error)
    when (error is IOException or UnauthorizedAccessException or FormatException or ArgumentException or SolverException
    )
{
    Console.Error.WriteLine(error.Message);
    return Failure;
}

static MeshSolution Solve(ElementMesh mesh, bool isConsistent, int degree)
{
    var sink = new MeshDiffusion(mesh)
    {
        Degree = degree,
        Discretization = isConsistent ? Discretization.FiniteElements : null,
        Conductivity = Coefficient.ByRegion(("chip", 20), ("metal", 200)),
        Capacity = Coefficient.ByRegion(("chip", 1.6e6), ("metal", 2.4e6)),
        Source = Coefficient.ByRegion(("chip", 1e8)),
        Boundaries = [("cooled", Boundary.Robin(transfer: 50, ambient: 0))],
    };
    double[] times = [.. Enumerable.Range(1, Outputs).Select(i => End * i / Outputs)];
    using MeshStepper run = sink.CreateStepper(0, End, new SolverOptions { OutputTimes = times });

    Console.WriteLine("done  seconds  hottest  mean of the metal  watts to the air");
    foreach (double t in times)
    {
        run.AdvanceTo(t);
        double lost = -run.BoundaryFlux("cooled");
        Console.WriteLine(
            $"{100 * t / End, 3}% {t, 8} {run.Maximum().Value, 8:F2} {run.Mean("metal"), 18:F2} {lost, 17:F2}"
        );
    }

    return run.Solution;
}

static void Report(MeshSolution solution)
{
    (double rise, double x, double y, double z) = solution.Maximum(End);
    Console.WriteLine($"The hottest point is {rise:F5} K above the air, at ({x:G4}, {y:G4}, {z:G4}) m.");

    solution.WriteVtk($"{Folder}/sink.pvd");
    bool isSolid = solution.Mesh.Dimensions == 3;
    (isSolid ? solution.PlotSlice(End, y: y) : solution.PlotHeatMap(End)).Save($"{Folder}/section.svg");
    double[] hottest = [.. solution.Times.Select(t => solution.Maximum(t).Value)];
    new Chart("Warming up", "t", "u")
        .Line("hottest point", solution.Times, hottest, markers: true)
        .Save($"{Folder}/history.svg");
    Console.WriteLine($"Wrote section.svg, history.svg and, for ParaView, sink.pvd in {Folder}.");
}
