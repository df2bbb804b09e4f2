using AdaptiveTimeStepping.Benchmarks;
using BenchmarkDotNet.Running;

switch (args)
{
    case ["scaling"]:
        ScalingReport.Run();
        break;
    case ["mesh"]:
        MeshReport.Run();
        break;
    default:
        BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
        break;
}
