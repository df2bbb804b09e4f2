using System.Reflection;
using MathNet.Numerics.LinearAlgebra;

namespace AdaptiveTimeStepping.Tests;

/// <summary>
/// What worked with release 0.1.0 works with every later one. Nothing in the folder Frozen may be edited or written
/// again to make these tests pass.
/// </summary>
public class ReleaseTests
{
    private static readonly string Frozen = Path.Combine(
        Checkout.Root,
        "tests/AdaptiveTimeStepping.Tests/Compatibility/Frozen"
    );
    private static readonly string Programs = Path.Combine(Frozen, "Programs");
    private static readonly string Files = Path.Combine(Frozen, "Files");

    public static TheoryData<string> ProgramNames => [.. NamesIn(Programs)];

    public static TheoryData<string> MatrixFileNames => [.. NamesIn(Files, "*.mtx*")];

    [Theory]
    [MemberData(nameof(ProgramNames))]
    public void A_program_for_the_release_compiles_and_gets_its_answers(string name) =>
        UserProgram.Run(Compile(Path.Combine(Programs, name)));

    [Theory]
    [MemberData(nameof(MatrixFileNames))]
    public void A_matrix_that_the_release_saved_opens_whole(string name)
    {
        // The two matrices of Frozen/Exports.cs.
        double[][] general =
        [
            [0.1, 0, -2.5e-300],
            [1.0 / 3, 6.02e23, 0],
        ];
        double[][] symmetric =
        [
            [2, -1, 0],
            [-1, 3, 7],
            [0, 7, 0],
        ];
        double[][] saved = name.StartsWith("general", StringComparison.Ordinal) ? general : symmetric;

        Matrix<double> matrix = MatrixMarket.Read(Path.Combine(Files, name));

        matrix.ToRowArrays().Should().BeEquivalentTo(saved, options => options.WithStrictOrdering());
        matrix.Storage.IsDense.Should().Be(name.Contains("array", StringComparison.Ordinal));
    }

    [Fact]
    public void Exports_keep_the_layout_that_they_had_in_the_release()
    {
        string folder = Directory.CreateTempSubdirectory().FullName;
        try
        {
            UserProgram.Run(Compile(Path.Combine(Frozen, "Exports.cs")), folder);

            NamesIn(folder).Should().BeEquivalentTo(NamesIn(Files));
            foreach (string name in NamesIn(Files))
            {
                var released = new ExportedFile(Path.Combine(Files, name));
                new ExportedFile(Path.Combine(folder, name)).ShouldMatch(released);
            }
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static IEnumerable<string> NamesIn(string folder, string pattern = "*") =>
        Directory.GetFiles(folder, pattern).Select(Path.GetFileName);

    private static Assembly Compile(string path) =>
        UserProgram.Compile(File.ReadAllText(path), File.ReadAllText(Path.Combine(Frozen, "Expect.cs")));
}
