using System.Diagnostics;

namespace AdaptiveTimeStepping.Benchmarks;

internal static class ChildProcess
{
    /// <summary>The command that starts this program again, whether it was started by itself or by dotnet.</summary>
    public static string[] ThisProgram
    {
        get
        {
            string host = Environment.ProcessPath!;
            bool isDotnet = Path.GetFileNameWithoutExtension(host) == "dotnet";
            return isDotnet ? [host, typeof(ChildProcess).Assembly.Location] : [host];
        }
    }

    /// <summary>What a command prints, or null if it fails.</summary>
    public static string? Output(params string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true };
        using Process process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : null;
    }
}
