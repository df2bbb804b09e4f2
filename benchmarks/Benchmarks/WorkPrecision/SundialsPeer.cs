using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>Compiles and runs the C program in benchmarks/peers against an installed SUNDIALS.</summary>
internal sealed class SundialsPeer : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("peer").FullName;

    public SundialsPeer(string prefix)
    {
        string[] libraries =
        [
            "sundials_cvode",
            "sundials_arkode",
            "sundials_ida",
            "sundials_sunlinsolklu",
            "sundials_core",
            "klu",
            "m",
        ];
        string[] arguments =
        [
            "-O3",
            "-march=native",
            $"-I{prefix}/include",
            "-I/usr/include/suitesparse",
            Path.Combine(AppContext.BaseDirectory, "peers", "peer.c"),
            "-o",
            Program,
            $"-L{prefix}/lib",
            $"-L{prefix}/lib64",
            $"-Wl,-rpath,{prefix}/lib:{prefix}/lib64",
            .. libraries.Select(name => $"-l{name}"),
        ];
        _ = Output("cc", arguments)
            ?? throw new InvalidOperationException(
                $"The peer program did not compile against {prefix}. It needs SUNDIALS 7 with KLU."
            );
        Version = Output(Program, [])!.Trim();
    }

    /// <summary>The version and build type of SUNDIALS.</summary>
    public string Version { get; }

    private string Program => Path.Combine(_folder, "peer");

    /// <summary>What a program prints, or null if it fails.</summary>
    public static string? Output(string program, string[] arguments)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true }
        )!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : null;
    }

    /// <summary>The best time in seconds and the saved states; null if the integrator gave up.</summary>
    public (double Seconds, double[][] States)? Solve(Case problem, string setup, double relative, double absolute)
    {
        string states = Path.Combine(_folder, "states"),
            matrices = Path.Combine(_folder, problem.Name);
        if (!File.Exists(matrices))
        {
            problem.WriteMatrices?.Invoke(matrices);
        }

        if (
            Output(
                Program,
                [
                    problem.Name,
                    Invariant($"{problem.Cells}"),
                    .. setup.Split(' '),
                    Invariant($"{relative}"),
                    Invariant($"{absolute}"),
                    states,
                    matrices,
                ]
            )
            is not { } seconds
        )
        {
            return null;
        }

        double[] values = MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(states).AsSpan()).ToArray();
        return (
            double.Parse(seconds, CultureInfo.InvariantCulture),
            [.. values.Chunk(values.Length / problem.Outputs.Length)]
        );
    }

    public void Dispose() => Directory.Delete(_folder, recursive: true);
}
