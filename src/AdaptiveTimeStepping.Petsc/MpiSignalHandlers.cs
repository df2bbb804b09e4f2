using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// The runtime turns a segmentation fault in managed code into a <see cref="NullReferenceException"/>. The network
/// libraries under MPI replace its handler when they are loaded, with one that ends the process.
/// </summary>
internal static partial class MpiSignalHandlers
{
    // What tells UCX and PSM to install no handler.
    private static readonly (string Name, string Value)[] Switches =
    [
        ("UCX_ERROR_SIGNALS", ""),
        ("IPATH_NO_BACKTRACE", "1"),
    ];

    /// <summary>Sets each switch, unless the user has. It must be called before PETSc is loaded.</summary>
    public static void Disable()
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        // The runtime keeps its own copy of the environment, which native code does not see.
        foreach ((string name, string value) in Switches)
        {
            _ = SetNativeVariable(name, Environment.GetEnvironmentVariable(name) ?? value, overwrite: 0);
        }
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetNativeVariable(string name, string value, int overwrite);
}
