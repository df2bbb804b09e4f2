using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping;

/// <summary>Finds and starts the system's PETSc, and turns its error codes into exceptions.</summary>
internal static unsafe class PetscLibrary
{
    public const string PathVariable = "PETSC_LIBRARY";

    private const string Advice =
        $"Install PETSc with real doubles and 32-bit indices (on Debian: libpetsc-real-dev and openmpi-bin), or set {PathVariable} to the path of its shared library.";

    private static string? _detail;

    /// <summary>Initialises PETSc, and MPI with it, and returns the communicator of all processes.</summary>
    public static nint Start(nint library)
    {
        NativeLibrary.SetDllImportResolver(typeof(Native).Assembly, (name, _, _) =>
            name == Native.Library ? library : 0
        );

        // The runtime needs its own signal handlers. PETSc keeps the arguments for the life of the process.
        int count = 2;
        nint* arguments = (nint*)NativeMemory.AllocZeroed(3, (nuint)sizeof(nint));
        (arguments[0], arguments[1]) = (
            Marshal.StringToCoTaskMemUTF8("dotnet"),
            Marshal.StringToCoTaskMemUTF8("-no_signal_handler")
        );
        Check(Native.PetscInitialize(ref count, ref arguments, 0, 0));
        Check(Native.PetscPushErrorHandler(&Remember, 0));
        Check(Native.PetscDataTypeFromString("scalar", out int scalar, out _));
        Check(Native.PetscDataTypeGetSize(Native.DataTypeInt, out nuint indexSize));
        if (scalar != Native.DataTypeDouble || indexSize != sizeof(int))
        {
            Check(Native.PetscFinalize());
            throw new PetscException(
                $"This PETSc has {(scalar == Native.DataTypeDouble ? "real double" : "complex or non-double")} scalars and {8 * indexSize}-bit indices. {Advice}"
            );
        }

        // A pointer in Open MPI and an int in MPICH; either is passed in one register.
        return *(nint*)NativeLibrary.GetExport(library, "PETSC_COMM_WORLD");
    }

    public static nint Load()
    {
        string? given = Environment.GetEnvironmentVariable(PathVariable),
            folder = Environment.GetEnvironmentVariable("PETSC_DIR");
        string[] candidates = !string.IsNullOrEmpty(given)
            ? [given]
            :
            [
                .. folder is null
                    ? []
                    : new[]
                    {
                        Path.Combine(
                            folder,
                            Environment.GetEnvironmentVariable("PETSC_ARCH") ?? "",
                            "lib",
                            "libpetsc.so"
                        ),
                    },
                "libpetsc_real.so",
                "libpetsc.so",
                "libpetsc.dylib",
            ];
        foreach (string candidate in candidates)
        {
            if (
                NativeLibrary.TryLoad(candidate, out nint library)
                && NativeLibrary.TryGetExport(library, "PetscInitialize", out _)
            )
            {
                return library;
            }
        }

        throw new PetscException($"PETSc could not be loaded from {string.Join(" or ", candidates)}. {Advice}");
    }

    public static void Check(int code)
    {
        if (code != 0)
        {
            _ = Native.PetscErrorMessage(code, out byte* text, 0);
            (string? detail, _detail) = (_detail, null);
            throw new PetscException(
                $"PETSc error {code}: {Marshal.PtrToStringUTF8((nint)text)}. {detail}".TrimEnd(),
                code
            );
        }
    }

    // PETSc calls this where an error arises (type 0), and again in each function on the way out.
    [UnmanagedCallersOnly]
    private static int Remember(
        nint communicator,
        int line,
        byte* function,
        byte* file,
        int code,
        int type,
        byte* message,
        nint context
    )
    {
        _detail =
            type == 0
                ? $"{Marshal.PtrToStringUTF8((nint)message)?.Trim()}, in {Marshal.PtrToStringUTF8((nint)function)}."
                : _detail;
        return code;
    }
}
