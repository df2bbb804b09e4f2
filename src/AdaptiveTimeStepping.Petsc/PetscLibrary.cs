using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping;

/// <summary>Starts PETSc, and turns its error codes into exceptions.</summary>
internal static unsafe class PetscLibrary
{
    // PETSc's message about its last error, until an exception takes it.
    private static string? _errorDetail;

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

    /// <summary>Shuts PETSc down and throws, unless it was built with real doubles and 32-bit indices.</summary>
    private static void RequireNumberTypes()
    {
        Check(Native.PetscDataTypeFromString("scalar", out int scalar, out _));
        Check(Native.PetscDataTypeGetSize(Native.DataTypeInt, out nuint indexSize));
        if (scalar != Native.DataTypeDouble || indexSize != sizeof(int))
        {
            Check(Native.PetscFinalize());
            string kind = scalar == Native.DataTypeDouble ? "real double" : "complex or non-double";
            throw new PetscException(
                $"This PETSc has {kind} scalars and {8 * indexSize}-bit indices. {PetscLoader.Advice}"
            );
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
