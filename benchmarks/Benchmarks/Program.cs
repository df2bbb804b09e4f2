using AdaptiveTimeStepping.Benchmarks;
using BenchmarkDotNet.Running;

switch (args)
{
    case ["direct", .. var files]:
        DirectReport.Run(files);
        break;
    case ["scaling"]:
        ScalingReport.Run();
        break;
    case ["mesh"]:
        MeshReport.Run();
        break;
    case ["large", .. var sizes]:
        LargeReport.Run(sizes);
        break;
    case [LargeReport.OneCase, var dimensions, var cells]:
        LargeReport.RunCase(dimensions, cells);
        break;
    case ["reliability", .. var count]:
        ReliabilityReport.Run(
            count is [var given] ? int.Parse(given, System.Globalization.CultureInfo.InvariantCulture) : 400
        );
        break;
    case ["work-precision", .. var names]:
        return WorkPrecisionReport.Run(names);
    case [WorkPrecisionReport.FirstCall]:
        WorkPrecisionReport.TimeFirstCall();
        break;
    case ["petsc", .. var size]:
        PetscReport.Run(size is [var cellsPerEdge, ..] ? cellsPerEdge : "100", size.Skip(1).FirstOrDefault());
        break;
    case [PetscReport.OneRun, var cells, var tolerance]:
        PetscReport.RunRank(cells, tolerance);
        break;
    default:
        BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
        break;
}

return 0;
