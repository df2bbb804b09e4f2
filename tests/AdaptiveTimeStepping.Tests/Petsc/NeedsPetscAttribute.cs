using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping.Tests;

/// <summary>A theory that is skipped where PETSc or mpirun is missing, unless REQUIRE_PETSC is set.</summary>
internal sealed class NeedsPetscAttribute : TheoryAttribute
{
    public NeedsPetscAttribute()
    {
        bool hasMpi = Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, "mpirun")));
        bool hasPetsc = Environment.GetEnvironmentVariable("PETSC_LIBRARY") is { } path
            ? File.Exists(path)
            : NativeLibrary.TryLoad("libpetsc_real.so", out _);
        bool isRequired = Environment.GetEnvironmentVariable("REQUIRE_PETSC") is not null;
        bool isInstalled = hasMpi && hasPetsc;
        Skip = isInstalled || isRequired ? null : "PETSc or mpirun is not installed.";
    }
}
