using System.Diagnostics;
using System.Globalization;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>
/// The time from a mesh file to the answer of the <see cref="Sink"/>, and that of reading and assembly.
/// </summary>
internal static class SinkReport
{
    /// <summary>The argument that makes this program solve once, and print the answer.</summary>
    public const string OneRun = "sink-once";

    private const int Repeats = 5;
    private const int WarmUps = 10;

    /// <summary>
    /// Against CalculiX, whose program ccx must be on the path. Its input is written before it is timed.
    /// </summary>
    public static void AgainstCalculix(string file)
    {
        double exact = Sink.Hottest(file, new Bdf(), tolerance: 1e-11);
        (double Seconds, double Answer) peer = RunCalculix(file);
        Table.Header("Program", "Seconds", "Hottest node", "Relative error", "CalculiX / this");
        Row("CalculiX", peer);
        Row("Ours, as a new process", Median(Repeats, InNewProcess));
        Median(WarmUps, () => Sink.Hottest(file));
        Row("Ours, warm", Median(Repeats, () => Sink.Hottest(file)));

        double InNewProcess() =>
            double.Parse(
                ChildProcess.Output([.. ChildProcess.ThisProgram, OneRun, file])!,
                CultureInfo.InvariantCulture
            );

        void Row(string name, (double Seconds, double Answer) run) =>
            Table.Row(
                name,
                $"{run.Seconds:0.00}",
                $"{run.Answer:0.00000}",
                $"{Math.Abs((run.Answer / exact) - 1):0e+0}",
                $"{peer.Seconds / run.Seconds:0}"
            );
    }

    public static void Assembly(string[] files)
    {
        Median(WarmUps, () => Sink.On(ElementMesh.Read(files[0])).ToProblem().Size);
        Table.Header("Elements", "Nodes", "Reading, s", "Assembly, s", "µs per element");
        foreach (string file in files)
        {
            double reading = Median(Repeats, () => ElementMesh.Read(file).NodeCount).Seconds;
            ElementMesh mesh = ElementMesh.Read(file);
            double assembly = Median(Repeats, () => Sink.On(mesh).ToProblem().Size).Seconds;
            Table.Row(
                $"{mesh.ElementCount}",
                $"{mesh.NodeCount}",
                $"{reading:0.000}",
                $"{assembly:0.000}",
                $"{1e6 * (reading + assembly) / mesh.ElementCount:0.0}"
            );
        }
    }

    private static (double Seconds, double Answer) RunCalculix(string file)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        string job = Path.Combine(folder.FullName, "sink");
        CalculixDeck.Write(ElementMesh.Read(file), job + ".inp");

        // It leaves files in the folder that it runs in.
        string[] command = ["env", "-C", folder.FullName, "OMP_NUM_THREADS=1", "ccx", "-i", "sink"];
        double seconds = Median(1, () =>
            (ChildProcess.Output(command) ?? throw new InvalidOperationException("ccx failed.")).Length
        ).Seconds;
        double answer = CalculixDeck.Hottest(job + ".dat");
        folder.Delete(recursive: true);
        return (seconds, answer);
    }

    private static (double Seconds, double Answer) Median(int repeats, Func<double> work)
    {
        List<(double Seconds, double Answer)> runs = [];
        while (runs.Count < repeats)
        {
            long start = Stopwatch.GetTimestamp();
            double answer = work();
            runs.Add((Stopwatch.GetElapsedTime(start).TotalSeconds, answer));
        }

        return runs.Order().ElementAt(repeats / 2);
    }
}
