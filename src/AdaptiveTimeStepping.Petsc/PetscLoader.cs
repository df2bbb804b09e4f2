using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping;

/// <summary>Finds and loads PETSc's shared library.</summary>
internal static class PetscLoader
{
    public const string Advice =
        "Install PETSc with real doubles and 32-bit indices (on Debian: libpetsc-real-dev and openmpi-bin), "
        + $"or set {PathVariable} to the path of its shared library.";

    private const string PathVariable = "PETSC_LIBRARY";
    private const string FolderVariable = "PETSC_DIR";

    // Debian's name comes first, since there the plain one may be a build with complex numbers.
    private static readonly string[] FileNames = ["libpetsc_real.so", "libpetsc.so", "libpetsc.dylib"];

    /// <summary>
    /// Loads the library, and returns its handle. No other stands in for one that the user has named, since it could
    /// belong to another MPI than the launcher's.
    /// </summary>
    public static nint Load()
    {
        MpiSignalHandlers.Disable();
        List<string> failures = [];
        foreach (string candidate in Candidates())
        {
            try
            {
                return LoadFile(candidate);
            }
            catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
            {
                failures.Add($"from {candidate} ({LoaderReason(error)})");
            }
        }

        throw new PetscException($"PETSc could not be loaded {string.Join(" or ", failures)}. {Advice}");
    }

    private static string[] Candidates()
    {
        if (Environment.GetEnvironmentVariable(PathVariable) is { Length: > 0 } path)
        {
            return [path];
        }

        return Environment.GetEnvironmentVariable(FolderVariable) is { Length: > 0 } root
            ? [FindUnder(root)]
            : FileNames;
    }

    private static string FindUnder(string root)
    {
        string architecture = Environment.GetEnvironmentVariable("PETSC_ARCH") ?? "";
        string folder = Path.Combine(root, architecture, "lib");
        return FileNames.Select(name => Path.Combine(folder, name)).FirstOrDefault(File.Exists)
            ?? throw new PetscException(
                $"PETSc could not be loaded from {folder}, which has none of {string.Join(", ", FileNames)}. "
                    + $"Correct {FolderVariable} and PETSC_ARCH, or unset them to use the system's library. {Advice}"
            );
    }

    private static nint LoadFile(string path)
    {
        nint library = NativeLibrary.Load(path);
        if (!NativeLibrary.TryGetExport(library, nameof(Native.PetscInitialize), out _))
        {
            NativeLibrary.Free(library);
            throw new BadImageFormatException($"it has no function {nameof(Native.PetscInitialize)}");
        }

        return library;
    }

    /// <summary>On Unix the runtime puts a line of general advice before the words of the system's loader.</summary>
    private static string LoaderReason(Exception error) =>
        error.Message.Trim().Split('\n', count: 2)[^1].ReplaceLineEndings(" ");
}
