using System.Runtime.InteropServices;
using static AdaptiveTimeStepping.Tests.PetscPrograms;

namespace AdaptiveTimeStepping.Tests;

/// <summary>How PETSc is found, loaded and given its options. Each case needs a process of its own.</summary>
public sealed class PetscSetupTests : IDisposable
{
    private const string Warning = "Warning: these PETSc options were never used, and may be misspelt: ";

    private static readonly string Sample = Built("samples", "DistributedHeat");

    private readonly DirectoryInfo _root = Directory.CreateTempSubdirectory();

    public void Dispose() => _root.Delete(recursive: true);

    [Fact]
    public void A_missing_library_is_named_with_what_to_install() =>
        Run(
            new Dictionary<string, string> { ["PETSC_LIBRARY"] = "no-such-petsc.so" },
            "dotnet",
            Built("samples", "DistributedHeat")
        )
            .Errors.Should()
            .Match("*no-such-petsc.so*libpetsc-real-dev*PETSC_LIBRARY*");

    [Fact]
    public void A_folder_without_PETSc_does_not_fall_back_to_the_system() =>
        ErrorFromFolder().Should().Match($"PETSc could not be loaded from {_root.FullName}*arch*lib*PETSC_DIR*");

    [Theory]
    [InlineData("libpetsc.so")]
    [InlineData("libpetsc_real.so")]
    [InlineData("libpetsc.dylib")]
    public void A_library_that_fails_to_load_is_named_with_the_reason_of_the_loader(string name)
    {
        string path = Path.Combine(_root.CreateSubdirectory("arch/lib").FullName, name);
        File.WriteAllText(path, "Not a library");
        string reason = Record.Exception(() => NativeLibrary.Load(path)).Message.Trim().Split('\n')[^1];

        ErrorFromFolder().Should().StartWith($"PETSc could not be loaded from {path} (").And.Contain(reason);
    }

    [NeedsPetsc]
    [InlineData("libm.so.6")]
    public void Another_library_is_not_taken_for_PETSc(string name) =>
        Run(new Dictionary<string, string> { ["PETSC_LIBRARY"] = name }, "dotnet", Sample)
            .Errors.Should()
            .Contain($"{name} (it has no function PetscInitialize)");

    [NeedsPetsc]
    [InlineData(null, null, "[] [1] caught")]
    [InlineData("SIGILL", "yes", "[SIGILL] [yes] caught")]
    public void A_null_reference_stays_an_exception_and_the_settings_of_the_user_stay(
        string ucx,
        string psm,
        string printed
    )
    {
        var variables = new Dictionary<string, string> { ["UCX_ERROR_SIGNALS"] = ucx, ["IPATH_NO_BACKTRACE"] = psm };

        Run(variables, "mpirun", "-n", "1", "dotnet", Built("tests", "PetscScenarios"), "--signals")
            .Output.Should()
            .Be(printed);
    }

    [NeedsPetsc]
    [InlineData("-KSP_type gmres -pc_type gamg -mg_levels_ksp_max_it 3", "-ksp_rtol 1e-9", "")]
    [InlineData("-log_view -malloc_dump -options_view -nox", "", "")]
    [InlineData("-ksp_typo cg -pc_type jacobi", "-pc_typo none -ksp_type cg", Warning + "-ksp_typo -pc_typo")]
    [InlineData("-options_left 0 -ksp_typo cg", "-pc_typo none", "")]
    public void Only_the_options_that_nothing_read_draw_a_warning(string inEnvironment, string toSolver, string warning)
    {
        (string output, string errors, int exitCode) = RunWithOptions(inEnvironment, toSolver);

        exitCode.Should().Be(0, errors);
        output.Should().NotContain("Option left");
        string.Concat(errors.Split('\n').Where(line => line.Contains("PETSc options"))).Should().Be(warning);
    }

    [NeedsPetsc]
    [InlineData("-options_left -pc_type jacobi")]
    public void The_check_of_PETSc_itself_counts_what_a_solver_read(string inEnvironment) =>
        RunWithOptions(inEnvironment, "").Output.Should().Contain("There are no unused options.");

    [Theory]
    [InlineData(new byte[] { 1, 0, 0, 0 }, true)]
    [InlineData(new byte[] { 0, 0, 0, 0 }, false)]
    [InlineData(new byte[] { 1, 7, 7, 7 }, true)]
    [InlineData(new byte[] { 0, 7, 7, 7 }, false)]
    public void A_truth_value_of_one_byte_or_four_is_read(byte[] memory, bool expected) =>
        MemoryMarshal.Read<PetscBool>(memory).IsTrue.Should().Be(expected);

    private static (string Output, string Errors, int ExitCode) RunWithOptions(string inEnvironment, string toSolver) =>
        Run(
            new Dictionary<string, string> { ["PETSC_OPTIONS"] = inEnvironment },
            ["mpirun", "-n", "2", "dotnet", Sample, "12", toSolver]
        );

    private string ErrorFromFolder()
    {
        var variables = new Dictionary<string, string>
        {
            ["PETSC_LIBRARY"] = "",
            ["PETSC_DIR"] = _root.FullName,
            ["PETSC_ARCH"] = "arch",
        };
        return Run(variables, "dotnet", Sample, "2").Errors;
    }
}
