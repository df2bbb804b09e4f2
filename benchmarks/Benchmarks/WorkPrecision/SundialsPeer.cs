using System.Globalization;
using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>Compiles and runs a C program in benchmarks/peers against an installed SUNDIALS.</summary>
internal sealed class SundialsPeer : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("peer").FullName;

    public SundialsPeer(string prefix)
        : this(
            prefix,
            "peer.c",
            ["sundials_cvode", "sundials_arkode", "sundials_ida", "sundials_sunlinsolklu", "sundials_core", "klu", "m"]
        ) { }

    public SundialsPeer(string prefix, string source, string[] libraries)
    {
        string[] compile =
        [
            "cc",
            "-O3",
            "-march=native",
            $"-I{prefix}/include",
            "-I/usr/include/suitesparse",
            Path.Combine(AppContext.BaseDirectory, "peers", source),
            "-o",
            Program,
            $"-L{prefix}/lib",
            $"-L{prefix}/lib64",
            $"-Wl,-rpath,{prefix}/lib:{prefix}/lib64",
            .. libraries.Select(name => $"-l{name}"),
        ];
        if (ChildProcess.Output(compile) is null)
        {
            throw new InvalidOperationException(
                $"The peer program did not compile against {prefix}. It needs SUNDIALS 7 with KLU."
            );
        }

        Version = ChildProcess.Output(Program)!.Trim();
    }

    /// <summary>The version and build type of SUNDIALS.</summary>
    public string Version { get; }

    private string Program => Path.Combine(_folder, "peer");

    /// <summary>Runs one integrator on a problem; null if it gave up.</summary>
    public TimedStates? Solve(Case problem, string setup, double relative, double absolute)
    {
        string matricesFile = Path.Combine(_folder, problem.Name);
        if (!File.Exists(matricesFile))
        {
            problem.WriteMatrices?.Invoke(matricesFile);
        }

        string[] settings = [problem.Name, $"{problem.Cells}", .. setup.Split(' '), $"{relative}", $"{absolute}"];
        return Run(settings, problem.Outputs.Length, matricesFile);
    }

    /// <summary>Runs the program, which writes so many vectors; null if it gave up.</summary>
    public TimedStates? Run(string[] settings, int vectors, string matricesFile = "")
    {
        string statesFile = Path.Combine(_folder, "states");
        if (ChildProcess.Output([Program, .. settings, statesFile, matricesFile]) is not { } seconds)
        {
            return null;
        }

        double[] values = MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(statesFile).AsSpan()).ToArray();
        double[][] states = [.. values.Chunk(values.Length / vectors)];
        return new TimedStates(double.Parse(seconds, CultureInfo.InvariantCulture), states);
    }

    public void Dispose() => Directory.Delete(_folder, recursive: true);
}
