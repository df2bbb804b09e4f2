using System.Diagnostics;

namespace AdaptiveTimeStepping.Tests;

/// <summary>Runs the programs that use PETSc, over shared memory and the loopback interface only.</summary>
internal static class PetscPrograms
{
    private static readonly Dictionary<string, string> OnThisMachine = new()
    {
        ["TERM"] = "dumb",
        ["OMPI_ALLOW_RUN_AS_ROOT"] = "1",
        ["OMPI_ALLOW_RUN_AS_ROOT_CONFIRM"] = "1",
        ["OMPI_MCA_pml"] = "ob1",
        ["OMPI_MCA_btl"] = "self,vader",
        ["OMPI_MCA_oob_tcp_if_include"] = "lo",
        ["OMPI_MCA_rmaps_base_oversubscribe"] = "1",
        ["OMPI_MCA_mpi_yield_when_idle"] = "1",
    };

    public static string Built(string folder, string name) =>
        Path.Combine(
            Checkout.Root,
            folder,
            name,
            Path.GetRelativePath(
                Path.Combine(Checkout.Root, "tests", "AdaptiveTimeStepping.Tests"),
                AppContext.BaseDirectory
            ),
            name + ".dll"
        );

    public static (string Output, string Errors, int ExitCode) Run(params string[] command) => Run([], command);

    public static (string Output, string Errors, int ExitCode) Run(
        Dictionary<string, string> variables,
        params string[] command
    )
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string value) in OnThisMachine.Concat(variables))
        {
            start.Environment[name] = value;
        }

        using Process process = Process.Start(start);
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> errors = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(3)))
        {
            process.Kill(entireProcessTree: true);
        }

        return (output.Result, errors.Result, process.WaitForExit(5000) ? process.ExitCode : -1);
    }
}
