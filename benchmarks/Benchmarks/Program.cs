using System.Globalization;
using AdaptiveTimeStepping.Benchmarks;
using BenchmarkDotNet.Running;

// Tables and the text passed between processes are the same in every culture.
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

switch (args)
{
    case ["direct", .. var files]:
        DirectReport.Run(files);
        break;
    case ["scaling"]:
        ScalingReport.Run();
        break;
    case ["heston"]:
        HestonReport.Run();
        break;
    case ["sensitivities", var sundials]:
        AnalysisReport.Sensitivities(sundials);
        break;
    case ["periodic"]:
        AnalysisReport.Periodic();
        break;
    case ["iterations"]:
        IterationReport.Run();
        break;
    case ["mesh"]:
        MeshReport.Run();
        break;
    case ["sink", var file]:
        SinkReport.AgainstCalculix(file);
        break;
    case [SinkReport.OneRun, var file]:
        Console.WriteLine(Sink.Hottest(file));
        break;
    case ["assembly", _, ..]:
        SinkReport.Assembly(args[1..]);
        break;
    case ["large", .. var sizes]:
        LargeReport.Run(sizes);
        break;
    case [LargeReport.OneCase, var dimensions, var cells]:
        LargeReport.RunCase(dimensions, cells);
        break;
    case ["reliability", .. var count]:
        ReliabilityReport.RunLines(NumberOr(400, count));
        break;
    case ["systems", .. var numbers]:
        ReliabilityReport.RunSystems(NumberOr(4200, numbers), firstSeed: NumberOr(1, numbers.Skip(1)));
        break;
    case ["nonlinear", .. var numbers]:
        ReliabilityReport.RunNonlinear(NumberOr(800, numbers), firstSeed: NumberOr(1, numbers.Skip(1)));
        break;
    case ["routing", .. var names]:
        RoutingReport.Run(names);
        break;
    case ["work-precision", .. var names]:
        return WorkPrecisionReport.Run(names);
    case [WorkPrecisionReport.FirstCall]:
        WorkPrecisionReport.TimeFirstCall();
        break;
    case ["petsc", .. var settings]:
        PetscReport.Run(cells: settings.FirstOrDefault("100"), peerOptions: settings.ElementAtOrDefault(1));
        break;
    case [PetscReport.OneRun, var cells, var tolerance]:
        PetscReport.RunRank(cells, tolerance);
        break;
    default:
        BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
        break;
}

return 0;

static int NumberOr(int usual, IEnumerable<string> given) =>
    given.FirstOrDefault() is { } number ? int.Parse(number, CultureInfo.InvariantCulture) : usual;
