using System.Runtime.InteropServices;
using System.Text;

namespace PetscScenarios;

/// <summary>Shows whether the runtime keeps its signal handlers beside MPI's network libraries.</summary>
internal static class Signals
{
    public static void Print(string absent)
    {
        // MPI keeps these loaded only where it finds their hardware, so load them as it would there.
        _ = NativeLibrary.TryLoad("libucs.so.0", out _);
        _ = NativeLibrary.TryLoad("libinfinipath.so.4", out _);
        Console.Write($"[{NativeVariable("UCX_ERROR_SIGNALS")}] [{NativeVariable("IPATH_NO_BACKTRACE")}] ");
        try
        {
            Console.Write(absent.Length);
        }
        catch (NullReferenceException)
        {
            Console.Write("caught");
        }
    }

    private static string NativeVariable(string name) =>
        Marshal.PtrToStringUTF8(GetVariable(Encoding.UTF8.GetBytes(name + '\0'))) ?? "unset";

    [DllImport("libc", EntryPoint = "getenv")]
    private static extern nint GetVariable(byte[] name);
}
