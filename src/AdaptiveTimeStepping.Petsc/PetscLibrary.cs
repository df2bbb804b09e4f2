using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping;

/// <summary>Finds and starts the system's PETSc, and turns its error codes into exceptions.</summary>
internal static unsafe class PetscLibrary
{
    public const string PathVariable = "PETSC_LIBRARY";

    private const string Advice =
        "Install PETSc with real doubles and 32-bit indices (on Debian: libpetsc-real-dev and openmpi-bin), "
        + $"or set {PathVariable} to the path of its shared library.";

    // PETSc's message about its last error, until an exception takes it.
    private static string? _errorDetail;

    /// <summary>Loads the shared library, and returns its handle.</summary>
    public static nint Load()
    {
        string[] candidates = CandidatePaths();
        foreach (string candidate in candidates)
        {
            bool isLoaded = NativeLibrary.TryLoad(candidate, out nint library);
            if (isLoaded && NativeLibrary.TryGetExport(library, "PetscInitialize", out _))
            {
                return library;
            }
        }

        throw new PetscException($"PETSc could not be loaded from {string.Join(" or ", candidates)}. {Advice}");
    }

    /// <summary>Initialises PETSc, and MPI with it, and returns the communicator of all processes.</summary>
    public static nint Start(nint library)
    {
        NativeLibrary.SetDllImportResolver(typeof(Native).Assembly, (name, _, _) =>
            name == Native.Library ? library : 0
        );

        // The runtime needs its own signal handlers. PETSc keeps the arguments for the life of the process.
        int count = 2;
        nint* arguments = (nint*)NativeMemory.AllocZeroed((nuint)count + 1, (nuint)sizeof(nint));
        arguments[0] = Marshal.StringToCoTaskMemUTF8("dotnet");
        arguments[1] = Marshal.StringToCoTaskMemUTF8("-no_signal_handler");
        Check(Native.PetscInitialize(ref count, ref arguments, 0, 0));
        Check(Native.PetscPushErrorHandler(&RecordError, 0));
        RequireNumberTypes();

        // A pointer in Open MPI and an int in MPICH; either is passed in one register.
        return *(nint*)NativeLibrary.GetExport(library, "PETSC_COMM_WORLD");
    }

    public static void Check(int code)
    {
        if (code == 0)
        {
            return;
        }

        _ = Native.PetscErrorMessage(code, out byte* text, 0);
        string message = $"PETSc error {code}: {Text(text)}. {_errorDetail}".TrimEnd();
        _errorDetail = null;
        throw new PetscException(message, code);
    }

    private static string[] CandidatePaths()
    {
        string? given = Environment.GetEnvironmentVariable(PathVariable);
        if (!string.IsNullOrEmpty(given))
        {
            return [given];
        }

        string[] onSystemPath = ["libpetsc_real.so", "libpetsc.so", "libpetsc.dylib"];
        string? folder = Environment.GetEnvironmentVariable("PETSC_DIR");
        if (folder is null)
        {
            return onSystemPath;
        }

        string architecture = Environment.GetEnvironmentVariable("PETSC_ARCH") ?? "";
        return [Path.Combine(folder, architecture, "lib", "libpetsc.so"), .. onSystemPath];
    }

    /// <summary>Shuts PETSc down and throws, unless it was built with real doubles and 32-bit indices.</summary>
    private static void RequireNumberTypes()
    {
        Check(Native.PetscDataTypeFromString("scalar", out int scalar, out _));
        Check(Native.PetscDataTypeGetSize(Native.DataTypeInt, out nuint indexSize));
        if (scalar != Native.DataTypeDouble || indexSize != sizeof(int))
        {
            Check(Native.PetscFinalize());
            string kind = scalar == Native.DataTypeDouble ? "real double" : "complex or non-double";
            throw new PetscException($"This PETSc has {kind} scalars and {8 * indexSize}-bit indices. {Advice}");
        }
    }

    // PETSc calls this where an error arises, and again in each function on the way out.
    [UnmanagedCallersOnly]
    private static int RecordError(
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
        if (type == Native.InitialError)
        {
            _errorDetail = $"{Text(message)?.Trim()}, in {Text(function)}.";
        }

        return code;
    }

    private static string? Text(byte* utf8) => Marshal.PtrToStringUTF8((nint)utf8);
}
